; Transforms, projects and lights 32 vertices.
; Memory holds a matrix at 0, three lights' directions at 4 and their colours at 7.
; Each vertex is a position and a normal, and gives a colour and a place on the screen.
VERTICES .equ 32
INPUT    .equ 16
OUTPUT   .equ 128

.syntax new
.name Light
.init_vf_all
.init_vi_all
--enter
--endenter
        lq      matrix[0], 0(vi00)
        lq      matrix[1], 1(vi00)
        lq      matrix[2], 2(vi00)
        lq      matrix[3], 3(vi00)
        lq      towards[0], 4(vi00)
        lq      towards[1], 5(vi00)
        lq      towards[2], 6(vi00)
        lq      light[0], 7(vi00)
        lq      light[1], 8(vi00)
        lq      light[2], 9(vi00)
        iaddiu  source, vi00, INPUT
        iaddiu  target, vi00, OUTPUT
        iaddiu  last, source, 2 * VERTICES
vertex:
        --LoopCS 6, 6
        lq      position, 0(source)
        lq      normal, 1(source)
        mul     acc, matrix[0], position[x]
        madd    acc, matrix[1], position[y]
        madd    acc, matrix[2], position[z]
        madd    screen, matrix[3], vf00[w]
        div     q, vf00[w], screen[w]
        mul.xyz screen, screen, q
        ftoi4   screen, screen
        mul     acc, towards[0], normal[x]
        madd    acc, towards[1], normal[y]
        madd    facing, towards[2], normal[z]
        max     facing, facing, vf00[x]
        mul     acc, light[0], facing[x]
        madd    acc, light[1], facing[y]
        madd    colour, light[2], facing[z]
        ftoi0   colour, colour
        sq      colour, 0(target)
        sq      screen, 1(target)
        iaddiu  source, source, 2
        iaddiu  target, target, 2
        ibne    source, last, vertex
--exit
--endexit
