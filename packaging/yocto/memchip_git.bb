# SPDX-License-Identifier: GPL-2.0-only

SUMMARY = "Drivers for LE25S, M95, M35B32 and A29512A memory chips"
DESCRIPTION = "MTD drivers for the LE25S161 and LE25S81A SPI NOR flashes, the M95640, M95256, \
M95M02 and M35B32 SPI EEPROMs, and the A29512A parallel NOR flash."
require memchip.inc

inherit module
