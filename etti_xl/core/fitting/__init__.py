"""Calibration and estimation: data in, a curve with errors and notes out."""
