/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The parts of the M95 family, a line each. parts.c includes this file once for
 * each table that it makes, with another meaning of M95_PART().
 *
 * The columns are the compatible without "st,", a name for the log, the sizes of
 * array and page, the bytes of an address, the longest cycle in ms, the fastest
 * clock in MHz, and the size of the ID page.
 *
 * Where one compatible stands for several grades, it has the longest cycle and
 * the fastest clock of any. The node knows the board, and gives a clock to suit.
 * Documentation/parts.md has the source of each figure.
 */

M95_PART("m95640",   "M95640",   SZ_8K,    32, 2,  5, 20,   0)
M95_PART("m95640-d", "M95640-D", SZ_8K,    32, 2,  5, 20,  32)
M95_PART("m95256",   "M95256",   SZ_32K,   64, 2,  5, 20,   0)
M95_PART("m95256-d", "M95256-D", SZ_32K,   64, 2,  5, 20,  64)
M95_PART("m95m02",   "M95M02",   SZ_256K, 256, 3, 10, 10,   0)
M95_PART("m95m02-d", "M95M02-D", SZ_256K, 256, 3, 10,  5, 256)
