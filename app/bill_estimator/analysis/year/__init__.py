"""Twelve bills, with the months bearing on each other as the ordinances say."""
