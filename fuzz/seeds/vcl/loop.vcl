;n
.name Light
.init_vf_all
.init_vi_all
--enter
    in_vf.xyz eye(vf10)
--endenter
        iaddiu  from, vi00, 16
        iaddiu  left, vi00, 2 * (3 + 1)
next:   --LoopCS 3,1
        lqi     point, (from++)
        loi     pi() / 4
        mul     acc, point, i
        madd.xyz point, eye, point[w]
        div     q, vf00[w], point[w]
        mul.xyz point, point, q
        clipw.xyz point, point[w]
        fcand   vi01, 0x3f
        sq      point, 99(from):out
        isw.w   vi01, 99(from):out
        iaddi   left, left, -1
        ibgtz   left, next
        --cont
        bal     link, square
--exit
    out_vf point(vf01)
--endexit
square: mul     point, point, point
        jr      link
