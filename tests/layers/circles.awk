# SPDX-License-Identifier: MIT
# Read "FILE FILE REASON" lines, and fail if files depend on each other, saying
# why each does. x.c and x.h are one file.

function visit(start, from,    i) {
	for (i = 1; i <= degree[from]; i++)
		if (!((start, edges[from, i]) in reaches)) {
			reaches[start, edges[from, i]]
			visit(start, edges[from, i])
		}
}

function together(a, b) {
	return (a, b) in reaches && (b, a) in reaches
}

function report(first,    n, i, from, to) {
	print "these files form a loop:"
	for (n = 1; n <= count; n++) {
		from = names[n]
		if (!together(first, from))
			continue
		reported[from]
		for (i = 1; i <= degree[from]; i++) {
			to = edges[from, i]
			if (together(first, to))
				print "  " from " -> " to ":" substr(reasons[from, to], 2)
		}
	}
}

{
	from = $1
	to = $2
	sub(/\.[ch]$/, "", from)
	sub(/\.[ch]$/, "", to)
	if (from == to || seen[from, to, $3, $4]++)
		next
	if (!degree[from])
		names[++count] = from
	if (!((from, to) in reasons))
		edges[from, ++degree[from]] = to
	reasons[from, to] = reasons[from, to] ", " $3 " " $4
}

END {
	for (n = 1; n <= count; n++)
		visit(names[n], names[n])
	for (n = 1; n <= count; n++)
		if (together(names[n], names[n]) && !(names[n] in reported)) {
			report(names[n])
			status = 1
		}
	exit status
}
