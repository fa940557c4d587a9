' Stands in for EttiLink in LibreOffice Calc, which has no COM and does not tell a function its cell.

Public Function AskFunction(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim script, rows, result, r As Long, c As Long

    script = ThisComponent.getScriptProvider().getScript( _
        "vnd.sun.star.script:calc_forwarder.py$forward?language=Python&location=user")
    rows = script.invoke(Array("etti_xl.excel.udfs", functionName, arguments), Array(), Array())
    If Not IsArray(rows) Then
        AskFunction = rows
        Exit Function
    End If
    ReDim result(0 To UBound(rows), 0 To UBound(rows(0)))
    For r = 0 To UBound(rows)
        row = rows(r)
        For c = 0 To UBound(row)
            result(r, c) = row(c)
        Next c
    Next r
    AskFunction = result
End Function

Public Function CallerKey() As String
End Function

Public Function CellKey(ByVal cell As Object) As String
End Function

' Calc's Value reads an error as 0. Its data array gives nothing there, which the worker turns into #N/A.
Public Function RawValues(ByVal area As Object) As Variant
    RawValues = area.CellRange.getDataArray()
End Function

Public Function CallerCountsFrom1904() As Boolean
End Function
