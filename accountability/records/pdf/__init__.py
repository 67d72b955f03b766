"""The printed reports. layout.py places text and boxes on pages, and printing.py turns those into a PDF."""
