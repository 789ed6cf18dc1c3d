"""The command ``spherecog``: ``main`` parses the arguments, and a module runs each subcommand."""
