"""The words on a bill: names, citations, explanations and what it leaves out."""
