# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# Finding suites, and reading what their files declare.

# suite_file NAME
suite_file() {
	local file

	for file in ${SUITE_FOLDER:+"$SUITE_FOLDER/$1.sh"} \
		"$top"/tests/{guest,debug,host,install,system}/"$1.sh"; do
		[[ -e $file ]] && echo "$file" && return
	done
	die "there is no suite $1"
}

# runs_on_host FILE
runs_on_host() {
	[[ $1 == "$top"/tests/@(host|install)/* ]]
}

# suite_header KEY FILE...: the words of their lines "# KEY: ..."
suite_header() {
	sed -n "s/^# $1: //p" "${@:2}" | xargs
}

# cases_in FILE: a line SUITE/CASE for each. A comment "# each: A B" after a
# function's brace makes a case of it for each argument.
cases_in() {
	local suite name each argument

	suite=$(basename "$1" .sh)
	sed -nE 's/^test_(\w+)\(\) \{( # each:)?/\1/p' "$1" | while read -r name each; do
		for argument in ${each:-''}; do
			echo "$suite/$name${argument:+:$argument}"
		done
	done
}

# suites_of SUITE/CASE...
suites_of() {
	printf '%s\n' "${@%%/*}" | uniq
}
