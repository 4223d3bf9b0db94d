from support.studio import built_folder, studio  # noqa: F401
