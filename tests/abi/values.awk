# SPDX-License-Identifier: MIT
# From a preprocessed header, print SHOW() for every constant whose name starts
# with "prefix", and for the size and offsets of every uAPI structure.

/^#/ {
	if ($1 == "#define" && NF > 2 && $2 ~ "^" prefix "[A-Z0-9_]+$")
		print ($3 ~ /^"/ ? "SHOW_TEXT(" : "SHOW(") $2 ")"
	next
}

/^enum / { in_enum = 1 }

in_enum && match($0, prefix "[A-Z0-9_]+") {
	print "SHOW(" substr($0, RSTART, RLENGTH) ")"
}

/^struct drm_d3dcopy_[a-z0-9_]+ \{/ {
	type = "struct " $2
	print "SHOW(sizeof(" type "))"
	next
}

/^}/ { in_enum = 0; type = "" }

type && NF {
	sub(/(\[.*)?;.*/, "")
	print "SHOW(offsetof(" type ", " $NF "))"
}
