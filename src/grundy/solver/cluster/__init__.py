"""One solve on a cluster: the jobs, who gets which, and the loop that sends them."""
