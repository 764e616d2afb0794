"""How the kernel comes to run: from the cache, from the compiler, or interpreted until that is done."""
