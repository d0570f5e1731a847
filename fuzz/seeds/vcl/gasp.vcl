.init_vf_all
.init_vi_all
--enter
--endenter
STRIDE  .equ    3
n       .assigna 0
name    .assignc "v"
        .macro  scale to, lane=w
        mul\lane.xyz t\@, \to, \to
        move.xyz \to, t\@
        .endm
        lq      \&name, STRIDE(vi00)
        .awhile \&n LT 2
        .aif    \&n EQ 0
        scale   v, lane=x
        .aelse
        .arepeat 2
        sq      v, \&n(vi00)
        .aendr
        .aendi
n       .assigna \&n + 1
        .aendw
--exit
--endexit
