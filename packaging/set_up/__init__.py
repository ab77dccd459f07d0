"""What start.py needs: the system's libraries, a virtual environment and the launch."""
