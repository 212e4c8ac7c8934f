#include <consensim/report/template.hpp>

// The assembler copies the file in at once, where the compiler would take seconds over an array.
asm(".pushsection .rodata\n"
    ".globl consensim_page_start, consensim_page_end\n"
    ".hidden consensim_page_start, consensim_page_end\n"
    "consensim_page_start: .incbin \"" CONSENSIM_PAGE_TEMPLATE
    "\"\n"
    "consensim_page_end: .byte 0\n"
    ".popsection");

extern "C" const char consensim_page_start[], consensim_page_end[];

namespace consensim::report {

std::string_view page_template() { return {consensim_page_start, consensim_page_end}; }

}  // namespace consensim::report
