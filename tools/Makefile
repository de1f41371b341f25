# SPDX-License-Identifier: GPL-2.0-only
# O= is where m35ctl goes.

O ?= .
PREFIX ?= /usr/local
ifeq ($(origin CC),default)
CC = $(CROSS_COMPILE)gcc
endif
CFLAGS ?= -O2 -g

sources := m35ctl.c device.c log.c record.c
uapi := ../include/uapi

$(O)/m35ctl: $(sources) $(wildcard *.h) $(uapi)/linux/m35-event.h
	mkdir -p $(O)
	$(CC) -Wall -Wextra -D_GNU_SOURCE -I$(uapi) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) \
		-o $@ $(sources)

install: $(O)/m35ctl
	install -D -m 755 $< $(DESTDIR)$(PREFIX)/bin/m35ctl
	install -D -m 644 m35ctl.1 $(DESTDIR)$(PREFIX)/share/man/man1/m35ctl.1
	install -D -m 644 $(uapi)/linux/m35-event.h $(DESTDIR)$(PREFIX)/include/linux/m35-event.h

.PHONY: install
