"""Read files as people really save them. Every text, spreadsheet and MATLAB reader starts here.

Import from the modules: `text`, `dialect`, `blocks`, `documents`, `files`, `faults` and `options`
load no heavy library, so a converter can use them to detect its format.
"""
