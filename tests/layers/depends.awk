# SPDX-License-Identifier: MIT
# awk -f depends.awk layers.txt SYMBOLS FILE...: print "FILE FILE REASON" for
# each include and each use of a symbol between the FILEs, and fail on those
# that the layers do not allow.
#
# A line of SYMBOLS is "PROGRAM FILE defines|needs SYMBOL". Programs may reuse
# each other's names. A static library, which may be part of any, is "*".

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

# A seam's header declares what the folders behind it define, so a symbol may
# come from any earlier layer.
function link(need, definition,    user, owner) {
	split(need, user)
	split(definition, owner)
	if (user[1] != owner[1] && user[1] != "*" && owner[1] != "*")
		return
	print user[2], owner[2], "uses " user[4]
	if (rank[layer_of(owner[2])] > rank[layer_of(user[2])])
		fail(user[2] ": " layer_of(user[2]) " may not use " user[4] \
		     " of " owner[2])
}

BEGIN {
	for (i = 3; i < ARGC; i++)
		files[ARGV[i]]
}

FILENAME == ARGV[1] {
	if (/^#/ || !NF)
		next
	path[$1] = $2
	rank[$1] = FNR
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

FILENAME == ARGV[2] {
	# The benchmark stands in front of these, unknown to their callers.
	if ($4 ~ /^(m|c|re)alloc$/)
		next
	if ($3 == "defines")
		definitions[$4, ++definers[$4]] = $0
	else
		needs[++need_count] = $0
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
	print FILENAME, target, "includes it"
	if (!((own, layer_of(target)) in allowed))
		fail(FILENAME ":" FNR ": " own " may not include " target)
}

END {
	for (n = 1; n <= need_count; n++) {
		split(needs[n], parts)
		for (i = 1; i <= definers[parts[4]]; i++)
			link(needs[n], definitions[parts[4], i])
	}
	exit status
}
