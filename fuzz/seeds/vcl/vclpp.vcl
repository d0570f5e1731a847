#macro Fetch: to, base
    lq to, 4(base)
#endmacro
#vuprog Demo
    Fetch{ shade, vi00 }
    sq shade, 0(vi00)
#endvuprog
