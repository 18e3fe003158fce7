# SPDX-License-Identifier: MIT
# awk -f symbols.awk FILE...: what the module's sources define and need, in the
# form that depends.awk reads. The module cannot be built without a kernel's
# headers, so this reads the text. It sees both sides of every #if, and the
# inline functions and macros of headers.

# The line without its comments and literals.
function code(line,    kept, opening) {
	for (;;) {
		if (in_comment) {
			if (!match(line, /\*\//))
				return kept
			line = substr(line, RSTART + 2)
			in_comment = 0
		}
		if (!match(line, /\/\*|\/\/|"([^"\\]|\\.)*"|'([^'\\]|\\.)*'/))
			return kept line
		kept = kept substr(line, 1, RSTART - 1) " "
		opening = substr(line, RSTART, 2)
		if (opening == "//")
			return kept
		in_comment = opening == "/*"
		line = substr(line, RSTART + RLENGTH)
	}
}

# Outside any braces, a declaration's name is the last word before its first
# bracket or its value. It is a definition if a body or a value follows, or if
# it is a variable that is not extern.
function declare(token, is_name) {
	if (token ~ /^(static|typedef)$/)
		private = 1
	else if (token == "extern")
		bare = 0
	else if (is_name && !named)
		name = token
	else if (token ~ /^[[(=]$/)
		named = 1
	if (token == "(")
		bare = 0

	if (name != "" && (token == "=" || token == "{" && named || token == ";" && bare)) {
		own[FILENAME, name]
		if (!private)
			print "module", FILENAME, "defines", name
		name = ""
	}
	if (token ~ /^[;}]$/)
		begin_declaration()
}

function begin_declaration() {
	name = ""
	named = private = in_value = 0
	bare = 1
}

FNR == 1 {
	depth = 0
	begin_declaration()
}

{
	line = code($0)
	directive = continued || line ~ /^[ \t]*#/
	continued = directive && /\\$/
	if (line ~ /^[ \t]*#[ \t]*include/)
		next

	while (match(line, /[A-Za-z0-9_]+|->|[^ \t]/)) {
		token = substr(line, RSTART, RLENGTH)
		line = substr(line, RSTART + RLENGTH)
		is_name = token ~ /^[A-Za-z_]/ && token !~ /^(struct|union|enum)$/ &&
			  last !~ /^(\.|->|struct|union|enum)$/
		last = token

		# Braces that follow no bracket or value hold a type's members.
		if (is_name && (directive || depth && named || in_value))
			used[FILENAME, token]
		if (directive)
			continue
		# An attribute such as __read_mostly may follow a name.
		depth -= token == "}"
		if (!depth) {
			declare(token, is_name && token !~ /^__/)
			in_value = in_value || token == "="
		}
		depth += token == "{"
	}
}

END {
	for (use in used)
		if (!(use in own)) {
			split(use, parts, SUBSEP)
			print "module", parts[1], "needs", parts[2]
		}
}
