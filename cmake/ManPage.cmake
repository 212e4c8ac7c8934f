# Writes the man page from the program's own help, so that it cannot go stale.
cmake_policy(VERSION 3.25)

# Sets `result` to what the program prints for the other arguments, escaped for troff.
function(consensim_ask program result)
  execute_process(COMMAND ${program} ${ARGN} OUTPUT_VARIABLE text
                  OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "\\" "\\e" text "${text}")
  string(REPLACE "-" "\\-" text "${text}")
  string(REPLACE "'" "\\(aq" text "${text}")
  string(REPLACE "`" "\\(ga" text "${text}")
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

# Turns the help for a command into a subsection.
function(consensim_describe program command result)
  consensim_ask(${program} text ${command} --help)
  string(REGEX REPLACE "\n  \\\\-h,\\\\-\\\\-help[^\n]*" "" text "${text}")
  string(REGEX MATCH "\n+Examples:(.*)" examples "${text}")
  set(example_lines "${CMAKE_MATCH_1}")
  string(REPLACE "${examples}" "" text "${text}")
  string(REGEX REPLACE "\n+(Positionals|Options):" "" text "${text}")
  # An option's help starts in column 30, on the next line if the option is too long for that.
  string(REGEX REPLACE "\n   +" "  " text "${text}")
  string(REPEAT "[^\n]" 27 column)
  string(REGEX REPLACE "\n  (${column}) ([A-Z][a-z])" "\n  \\1  \\2" text "${text}")
  string(REGEX REPLACE "\n  (([^ \n]+ )+) +" "\n.TP\n\\\\fB\\1\\\\fR\n" text "${text}")
  string(REGEX REPLACE "^([^\n]*)\nUsage: ([^\n]*)" ".SS \\2\n\\1." text "${text}")
  string(REGEX REPLACE "\n +" "\n.br\n" example_lines "${example_lines}")
  set(${result} "${text}\n.PP\nExamples:\n.RS${example_lines}\n.RE\n" PARENT_SCOPE)
endfunction()

function(consensim_write_man_page program file)
  consensim_ask(${program} version --version)
  consensim_ask(${program} help --help)
  string(REGEX MATCH "^[^\n]*" purpose "${help}")
  string(REGEX MATCH "Subcommands:(\n  [^\n]+)+" listing "${help}")
  string(REGEX MATCHALL "\n  [a-z]+" names "${listing}")
  foreach(name IN LISTS names)
    string(STRIP ${name} name)
    consensim_describe(${program} ${name} section)
    string(APPEND commands "${section}")
  endforeach()
  file(READ ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/consensim.1.in page)
  string(CONFIGURE "${page}" page @ONLY)
  file(REMOVE ${file}) # an earlier installation may have left it to root
  file(WRITE ${file} "${page}")
endfunction()
