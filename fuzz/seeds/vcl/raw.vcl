.init_vf_all
.init_vi_all
--enter
--endenter
        lq      v, 0(vi00)
        iaddiu  from, vi00, 8
        iaddiu  to, vi00, 32
        iaddiu  end, vi00, 14
.vsm reorder
        nop             div q, vf00w, v[w]
        mulq v, v, q    waitq
.endvsm
.vsmloop
more:   nop                 2..sqi done, (to++)
        nop                 lqi v, (from++)
        nop                 nop
        nop                 ibne from, end, more
        ftoi4 done, v       nop
.endvsmloop
--exit
--endexit
