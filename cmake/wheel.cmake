# What the Python package holds beside its sources. pyproject.toml builds this through scikit-build-core.
install(PROGRAMS "${runtime_dir}/${runtime_file}" DESTINATION spiral RENAME "${shared_file}")
install(FILES "${include_dir}/spiral.h" DESTINATION spiral)
spiral_install_notices(spiral)
