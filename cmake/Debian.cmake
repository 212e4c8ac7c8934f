# Settings for `cpack`, which builds the .deb.
set(CPACK_PACKAGE_CONTACT "The consensim project" CACHE STRING "The Maintainer field of the .deb")
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Compares optimisation methods by their messages, bits and simulated time.
Holds the program, the library and the headers for plug-ins.")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, g++")
file(WRITE ${PROJECT_BINARY_DIR}/debian/triggers "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/debian/triggers)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/DebianStage.cmake)
file(REAL_PATH ${MATIO_LIBRARY} CPACK_CONSENSIM_MATIO)
include(CPack)
