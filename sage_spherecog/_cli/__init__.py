"""One module for each subcommand of ``spherecog``. ``_spherecog_command`` parses the arguments."""
