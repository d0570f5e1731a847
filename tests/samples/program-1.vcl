; Adds vf01 to the quadword that vi02 points at, and stores the sum after it.
.syntax new
.init_vf_all
.init_vi_all
--enter
in_vf step (vf01)
in_vi place (vi02)
--endenter
        lq      value, 0(place)
        add     value, value, step
        sq      value, 1(place)
--exit
--endexit
