// SPDX-License-Identifier: GPL-2.0-only
/* nobody COMMAND...: run it without any privilege. */

#include "tool.h"

int main(int argc, char **argv)
{
	if (argc < 2 || setgid(65534) || setuid(65534))
		err(2, "cannot drop the privileges");
	execvp(argv[1], argv + 1);
	err(2, "%s", argv[1]);
}
