"""What becomes of a batch: it is answered, and routed to the incidents in which its receivers are placed."""
