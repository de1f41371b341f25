# SPDX-License-Identifier: GPL-2.0-only
# Turn the rows of rows.sh into a Markdown table, and into the TSV file "tsv".

function ms(ns) {
	return sprintf(ns < 1e7 ? "%.3f" : "%.1f", ns / 1e6)
}

# A latency shows as median / worst.
function time(m) {
	return ms(m[1]) (m[1] == m[2] && !latency ? "" : " / " ms(m[2]))
}

# A row that has no limit gives it as 0.
function ratio(m, format) {
	return limit ? sprintf(format, m[1] / limit) : ""
}

function cells(m) {
	return sprintf("%s | %s | %.1f %% | %d | %d", time(m), ratio(m, "%.3f"), m[3] / 10, m[4], m[5])
}

function fields(m) {
	return sprintf("%.4f\t%.4f\t%s\t%.1f\t%d\t%d", m[1] / 1e6, m[2] / 1e6, ratio(m, "%.4f"),
		       m[3] / 10, m[4], m[5])
}

function columns(who) {
	return who "_ms\t" who "_worst_ms\t" who "_ratio\t" who "_cpu_percent\t" \
	       who "_commands\t" who "_cycles"
}

BEGIN {
	FS = "\t"
	print "work\tlimit_ms\t" columns("ours") "\t" columns("stock") "\ttarget\tmet" >tsv
}

$1 == "TITLE" {
	printf "\n### %s\n\n", $2
	printf "| Work | Limit, ms | Ours, ms | × limit | CPU | Commands | Cycles "
	print "| Stock, ms | × limit | CPU | Commands | Cycles | Target | Met |"
	print "|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|---|---|"
}

$1 == "ROW" {
	limit = $3
	split($6, ours, " ")
	has_stock = split($7, stock, " ")
	latency = ours[1] != ours[2]

	target = met = ""
	if ($4 != "-") {
		unit = $4 ~ /stock$/ ? stock[2] : $4 ~ /x$/ ? limit : 1e6
		target = $4 ~ /x/ ? $4 : $4 " ms"
		sub(/xstock/, "x stock", target)
		met = ours[2] <= $4 * unit ? "yes" : "NO"
	}
	if ($5 != "-") {
		target = target ", CPU " $5 " %"
		if (ours[3] > $5 * 10)
			met = "NO"
	}

	printf "| %s | %s | %s | %s | %s | %s |\n", $2, limit ? ms(limit) : "", cells(ours),
	       has_stock ? cells(stock) : "| | | |", target, met
	printf "%s\t%s\t%s\t%s\t%s\t%s\n", $2, limit ? sprintf("%.4f", limit / 1e6) : "", fields(ours),
	       has_stock ? fields(stock) : "\t\t\t\t\t", target, met >tsv
}
