# SPDX-License-Identifier: MIT
# Count the cases in a job's log, given the job's exit status in "status".
# Prints a line for each failure and skip, then "PASSED FAILED SKIPPED".

function fail(why) {
	print "FAIL " program ": " why
	failed++
}

function skip(why) {
	print "SKIP " program ": " why
	skipped++
}

function finish(code,    level, plans) {
	for (level in planned)
		plans++
	# KUnit gives no plan for the parameters of a case.
	if (1 in ran)
		planned[1] += 0
	for (level in planned)
		if (planned[level] != ran[level] + 0 && code != 77)
			fail("planned " planned[level] " cases, ran " ran[level] + 0)

	if (code == 77) {
		if (skipped == skipped_before)
			skip("exit status 77")
	} else if (code != 0) {
		if (failed == failed_before)
			fail("exit status " code)
	} else if (passed + failed + skipped == cases_before) {
		if (plans || protocol == "tap")
			fail("ran no cases")
		else
			passed++
	}
	running = 0
}

/^=== begin / {
	if (running)
		fail("did not finish")
	protocol = $3
	program = $0
	sub(/^=== begin [^ ]* /, "", program)
	split("", planned)
	split("", ran)
	failed_before = failed
	skipped_before = skipped
	cases_before = passed + failed + skipped
	depth = 0
	running = 1
	programs++
	next
}

!running { next }

/^=== end / { finish($3) }

/^Bail out!/ { fail($0) }

/^ *1\.\.[0-9]+( |$)/ {
	planned[match($0, /[^ ]/)] += substr($1, 4)
	if ($1 == "1..0" && toupper($0) ~ /# *SKIP/)
		skip($0)
}

/^ *(not )?ok( |$)/ {
	indent = match($0, /[^ ]/)
	ran[indent]++
	# A result after deeper ones sums them up, and is no case of its own.
	summary = indent < depth
	depth = indent
	sub(/^ */, "")
	if (toupper($0) ~ /# *SKIP/) {
		if (!summary)
			skip($0)
	} else if ($1 == "not") {
		if (!summary || failed == failed_before)
			fail($0)
	} else if (!summary) {
		passed++
	}
}

END {
	if (running)
		fail("did not finish")
	program = "job"
	if (status)
		fail("exit status " status)
	else if (!programs)
		fail("ran no programs")
	print passed + 0, failed + 0, skipped + 0
}
