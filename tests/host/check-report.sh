# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# What the host can judge of memchip-check: its JSON, its terminal, and its table of parts.
# needs: python3

# Those of the bindings, without the stock drivers' that may follow them
our_compatibles() {
	sed -n '/^  compatible:/,/^$/p' "$top"/dt-bindings/*.yaml |
		grep -oE '\b[a-z]+,[a-z0-9-]+' | grep -vE '^(atmel|jedec),' | sort -u | xargs
}

test_json_progress_and_the_table_of_parts() {
	check "$(our_compatibles | wc -w)" -ge 5
	boot --strict --bare >said <<-END
		for compatible in $(our_compatibles); do
			memchip-check --part \$compatible --version
		done
		use m95640 worn_at=5 worn_mask=1 worn_value=0
		plug 'label = "a \"b\" \\\\ °\\n\\xff";'
		fill 0 1 | io \$EMU/spi1/array write 5
		memchip-check --json --write --allow-ram --backup backup --range 0:64 spi0.1 >json || true
		echo
		cat json
	END
	has "$(cat said)" 'spi0.1: first pattern [0-9]+ %'
	has "$(cat said)" 'spi0.1: will spend up to'
	is "$(grep -a '^{' said | python3 -c '
import json, sys
report = json.load(sys.stdin)
chip, = report["chips"]
failure, = [test for test in chip["tests"] if test["result"] == "failed"]
print(report["result"], chip["facts"]["part"], chip["devices"][0]["label"][:9], chip["devices"][0]["label_hex"],
      failure["address"], failure["expected"] ^ failure["found"])')" \
		'failed M95640 a "b" \ ° 6120226222205c20c2b00aff 5 1'
}
