//! The PlayStation 2's VU1: instruction table, assembler and cycle-timed interpreter.
