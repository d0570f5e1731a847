#include "a.h"
.init_vf_all
.init_vi_all
--enter
--endenter
#if defined(SLOT) && SLOT > 1
        LOAD(a, SLOT, vi00)
#else
#error no slot
#endif
        sq a_1, __LINE__(vi00) // Stored.
--exit
--endexit
#pragma once
struct Slot { int at; };
#define SLOT (1 << 2)
#define LOAD(to, at, ...) \
    lq to##_1, at(__VA_ARGS__)
