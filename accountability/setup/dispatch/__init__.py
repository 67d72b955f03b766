"""Dispatch pages: taking them in, reading them, and opening the incidents that they propose."""
