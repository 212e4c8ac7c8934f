option(CONSENSIM_REPORT "Fetch the chart libraries with npm, so that studies write report.html" ON)

# Installs the locked packages into `folder`, unless they are there. Sets `obstacle` to the reason
# if it cannot.
function(consensim_fetch_packages folder obstacle)
  file(SHA256 ${CMAKE_CURRENT_SOURCE_DIR}/package-lock.json lock)
  set(stamp ${folder}/node_modules/installed-${lock})
  if(EXISTS ${stamp})
    return()
  endif()
  find_program(CONSENSIM_NPM npm)
  if(NOT CONSENSIM_NPM)
    set(${obstacle} "npm was not found" PARENT_SCOPE)
    return()
  endif()
  message(STATUS "Fetching the report's chart libraries with npm")
  file(COPY package.json package-lock.json DESTINATION ${folder})
  # None of the packages runs here, so the version of Node.js that they ask for does not matter.
  execute_process(
    COMMAND ${CONSENSIM_NPM} ci --omit=dev --ignore-scripts --no-audit --no-fund --no-engine-strict
            --prefer-offline --fetch-retries=0 --fetch-timeout=30000
    WORKING_DIRECTORY ${folder}
    OUTPUT_FILE ${folder}/npm.log
    ERROR_FILE ${folder}/npm.log
    TIMEOUT 120
    RESULT_VARIABLE failed)
  if(failed OR NOT EXISTS ${folder}/node_modules/vega/build/vega.min.js)
    set(${obstacle} "npm could not fetch the chart libraries; see ${folder}/npm.log" PARENT_SCOPE)
  else()
    file(TOUCH ${stamp})
  endif()
endfunction()

set(packages ${CMAKE_CURRENT_BINARY_DIR}/npm)
set(report_obstacle "")
if(CONSENSIM_REPORT)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS package-lock.json)
  consensim_fetch_packages(${packages} report_obstacle)
else()
  set(report_obstacle "CONSENSIM_REPORT is OFF")
endif()

if(report_obstacle)
  message(STATUS "The report is off: ${report_obstacle}")
  set(template ${CMAKE_CURRENT_BINARY_DIR}/no_template.html)
  file(WRITE ${template} "")
else()
  message(STATUS "The report is on")
  set(template ${CMAKE_CURRENT_BINARY_DIR}/template.html)
  set(notices ${CMAKE_CURRENT_BINARY_DIR}/report-notices.txt)
  set(report_notices ${notices} PARENT_SCOPE)
  file(GLOB_RECURSE page_sources CONFIGURE_DEPENDS page/*)
  add_custom_command(
    OUTPUT ${template}
    BYPRODUCTS ${notices}
    COMMAND ${CMAKE_COMMAND} -DMODULES=${packages}/node_modules -DOUTPUT=${template}
            -DNOTICES=${notices} -P ${CMAKE_CURRENT_SOURCE_DIR}/Assemble.cmake
    DEPENDS Assemble.cmake package-lock.json ${page_sources}
    COMMENT "Assembling the report's page"
    VERBATIM)
endif()

consensim_layer(report USES study)
set_source_files_properties(
  report.cpp PROPERTIES OBJECT_DEPENDS ${template} COMPILE_DEFINITIONS
                        CONSENSIM_PAGE_TEMPLATE="${template}")
