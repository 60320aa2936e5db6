"""Making certificates. Nothing here needs to be trusted: `grundy.checker` has the last word."""
