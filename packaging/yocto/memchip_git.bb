# SPDX-License-Identifier: GPL-2.0-only

SUMMARY = "Drivers for the LE25S161, M95640, M35B32 and A29512A memory chips"
require memchip.inc

inherit module
