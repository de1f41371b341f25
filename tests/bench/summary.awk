# SPDX-License-Identifier: GPL-2.0-only
# From summary.tsv and the TSV file of report.awk, print a small Markdown table of the
# jobs that users time, and draw it into the file "svg". Jobs that were not measured
# are left out; with "whole" set they are an error.

function print_table(    i) {
	print "| Job | memchip, ms | Stock, ms | Time against stock | CPU, memchip | CPU, stock |"
	print "|---|--:|--:|--:|--:|--:|"
	for (i = 1; i <= count; i++)
		printf "| %s | %.1f | %.1f | %.2f | %.0f %% | %.0f %% |\n", label[i], ours[i],
		       stock[i], ours[i] / stock[i], our_cpu[i], stock_cpu[i]
}

function text(x, y, anchor, words) {
	printf "<text x=\"%d\" y=\"%d\" text-anchor=\"%s\">%s</text>\n", x, y, anchor, words >svg
}

function box(x, y, width, height, colour) {
	printf "<rect x=\"%d\" y=\"%d\" width=\"%.1f\" height=\"%d\" fill=\"%s\"/>\n", x, y, width,
	       height, colour >svg
}

# A bar for each job, as long as our time is against the stock driver's.
function draw_chart(    width, left, room, top, pitch, bottom, longest, unit, i, y, ratio) {
	width = 720; left = 270; room = 400; top = 50; pitch = 20
	bottom = top + count * pitch
	longest = 1
	for (i = 1; i <= count; i++)
		if (ours[i] / stock[i] > longest)
			longest = ours[i] / stock[i]
	unit = room / longest

	printf "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" %s>\n", width,
	       bottom + 10, "font-family=\"sans-serif\" font-size=\"13\"" >svg
	box(0, 0, width, bottom + 10, "white")
	text(width / 2, 20, "middle",
	     "memchip's time against the stock driver's, on emulated chips. Shorter is better.")
	for (i = 1; i <= count; i++) {
		y = top + (i - 1) * pitch
		ratio = sprintf("%.2f", ours[i] / stock[i])
		text(left - 8, y + 14, "end", label[i])
		box(left, y + 3, ratio * unit, 14,
		    ratio + 0 < 1 ? "#2b7bba" : ratio + 0 > 1 ? "#e08a2c" : "#999999")
		text(width - 10, y + 14, "end", ratio)
	}
	box(left + unit, top - 4, 1, bottom - top + 6, "black")
	text(left + unit, top - 8, "middle", "stock")
	print "</svg>" >svg
}

BEGIN {
	FS = "\t"
}

NR == FNR {
	if (!/^#/)
		wanted[++jobs] = $0
	next
}

FNR == 1 {
	for (i = 1; i <= NF; i++)
		column[$i] = i
	next
}

{
	rows[$1] = $0
}

END {
	for (i = 1; i <= jobs; i++) {
		split(wanted[i], job)
		if (!(job[2] in rows)) {
			if (!whole)
				continue
			print "summary.tsv names a row that does not exist: " job[2] >"/dev/stderr"
			exit 1
		}
		$0 = rows[job[2]]
		label[++count] = job[1]
		ours[count] = $column["ours_ms"]
		stock[count] = $column["stock_ms"]
		our_cpu[count] = $column["ours_cpu_percent"]
		stock_cpu[count] = $column["stock_cpu_percent"]
	}
	if (count) {
		print_table()
		draw_chart()
	}
}
