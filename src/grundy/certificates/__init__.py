"""Make certificates. Nothing here needs to be trusted, since `grundy.checker` checks them."""
