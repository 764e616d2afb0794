"""The files that ship with Wrenchplan: example plans and icons."""
