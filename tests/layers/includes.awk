# SPDX-License-Identifier: MIT
# awk -f includes.awk layers.txt FILE...: print each include between the FILEs
# as a pair for tsort, and fail on those that the layers do not allow.

function fail(text) {
	print text >"/dev/stderr"
	status = 1
}

function layer_of(file,    name, best) {
	for (name in path)
		if (index(file, path[name]) == 1 &&
		    (best == "" || length(path[name]) > length(path[best])))
			best = name
	return best
}

# The file that an include names. The search is wider than any build's, so that
# a new -I option cannot hide an include from it.
function resolve(name, quoted,    beside, file, found) {
	beside = FILENAME
	sub(/[^\/]*$/, name, beside)
	while (sub(/[^\/.]+\/\.\.\//, "", beside))
		continue
	if (quoted && beside in files)
		return beside

	for (file in files)
		if (substr(file, length(file) - length(name)) == "/" name &&
		    (found == "" || (own, layer_of(file)) in allowed))
			found = file
	return found
}

BEGIN {
	for (i = 2; i < ARGC; i++)
		files[ARGV[i]]
}

FILENAME == ARGV[1] {
	if (/^#/ || !NF)
		next
	path[$1] = $2
	allowed[$1, $1]
	for (i = 3; i <= NF; i++) {
		if (!($i in path))
			fail("layer " $1 " is built on " $i ", which is not before it")
		for (name in path)
			if (($i, name) in allowed)
				allowed[$1, name]
	}
	next
}

FNR == 1 {
	own = layer_of(FILENAME)
	if (own == "")
		fail(FILENAME ": is in no layer of " ARGV[1])
}

/^[ \t]*#[ \t]*include[ \t]*["<]/ {
	split($0, parts, /["<>]/)
	quoted = /^[^<]*"/
	target = resolve(parts[2], quoted)
	if (target == "") {
		if (quoted || parts[2] ~ /\.\.\//)
			fail(FILENAME ":" FNR ": no layer has " parts[2])
		next
	}
	print FILENAME, target
	if (!((own, layer_of(target)) in allowed))
		fail(FILENAME ":" FNR ": " own " may not include " target)
}

END {
	exit status
}
