// SPDX-License-Identifier: MIT
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "commands/command.h"
#include "commands/describe.h"
#include "common/failure.h"
#include "common/files.h"
#include "common/session.h"
#include "measure/clock.h"

struct job {
	const char *path;
	FILE *input;
	struct texture texture;
	struct session session;
	uint8_t *payload;
	uint8_t *result;
	uint64_t trailing_bytes;
	uint64_t hardware_bytes;
	uint64_t cpu_bytes;
	double seconds;
};

static int record(struct job *job, struct d3dcopy_resource *upload,
		  struct d3dcopy_resource *readback)
{
	const struct staging *staging = &job->texture.staging;
	struct session *session = &job->session;
	struct d3dcopy_list *list = session->list;
	struct d3dcopy_resource *first, *second;

	first = session_resource(session, staging);
	second = first ? session_resource(session, staging) : NULL;
	if (!second || session_record(session))
		return -1;

	session_upload(session, first, upload, staging);
	d3dcopy_list_transition(list, first, D3DCOPY_STATE_COPY_DEST,
				D3DCOPY_STATE_COPY_SOURCE);
	d3dcopy_list_copy_resource(list, second, first);
	d3dcopy_list_transition(list, second, D3DCOPY_STATE_COPY_DEST,
				D3DCOPY_STATE_COPY_SOURCE);
	return session_readback(session, readback, second, staging);
}

static int round_trip(struct job *job)
{
	struct d3dcopy_resource *upload, *readback;
	struct session *session = &job->session;
	void *mapped;

	if (session_buffers(session, &job->texture.staging, &upload,
			    &readback) ||
	    record(job, upload, readback) ||
	    check(d3dcopy_resource_map(upload, 0, NULL, &mapped)))
		return -1;
	texture_stage(&job->texture, job->payload, mapped);
	d3dcopy_resource_unmap(upload, 0, NULL);

	if (session_run(session))
		return -1;

	job->result = calloc(1, job->texture.dds.payload_bytes);
	if (!job->result)
		return fail_memory();
	if (check(d3dcopy_resource_map(readback, 0, NULL, &mapped)))
		return -1;
	texture_unstage(&job->texture, mapped, job->payload, job->result);
	d3dcopy_resource_unmap(readback, 0, NULL);

	return session_count(session, &job->hardware_bytes, &job->cpu_bytes);
}

/*
 * The first run spent its time on page faults, so a second is timed. It is the
 * first that is checked: a repeat would hide copies made in the wrong order.
 */
static int time_again(struct job *job)
{
	double start = clock_now();
	int ret = session_run(&job->session);

	job->seconds = clock_now() - start;
	return ret;
}

static int verify(const struct job *job)
{
	uint64_t at = 0;

	if (!memcmp(job->payload, job->result, job->texture.dds.payload_bytes))
		return 0;

	while (job->payload[at] == job->result[at])
		at++;
	put_bool(report_root(), "verified", false);
	return fail(FAIL_MISMATCH,
		    "%s changed the payload: byte %" PRIu64
		    " came back as 0x%02x, not 0x%02x",
		    d3dcopy_device_get_adapter(job->session.device)->engine, at,
		    job->result[at], job->payload[at]);
}

static int write_file(struct job *job, struct output *output)
{
	const struct dds *dds = &job->texture.dds;
	char chunk[65536];
	size_t bytes;

	if (output_write(output, dds->header, dds->header_bytes) ||
	    output_write(output, job->result, dds->payload_bytes))
		return -1;

	/* Trailing bytes are not texels, but some writer wanted them there. */
	while ((bytes = fread(chunk, 1, sizeof(chunk), job->input))) {
		if (output_write(output, chunk, bytes))
			return -1;
		job->trailing_bytes += bytes;
	}
	if (!ferror(job->input))
		return 0;
	failure_set_io("read");
	return fail_in(job->path);
}

static void report(const struct job *job, const char *output)
{
	uint64_t moved = job->hardware_bytes + job->cpu_bytes;
	double speed = (double)moved / job->seconds;
	struct json_object *root = report_root();
	uint32_t count = job->texture.staging.count;

	describe_file(job->path, &job->texture);
	say("\nengine:   ");
	describe_adapter(root, d3dcopy_device_get_adapter(job->session.device));
	say("\ncopied:   %s in %.2f ms, %.3g GB/s (upload, CopyResource, readback)\n",
	    size_text(moved).text, job->seconds * 1e3, speed * 1e-9);
	say("moved by: hardware %" PRIu64 " bytes, CPU %" PRIu64 " bytes\n",
	    job->hardware_bytes, job->cpu_bytes);
	say("verified: %u subresource%s identical, written to ", count,
	    count > 1 ? "s" : "");
	say_escaped(output);
	if (job->trailing_bytes)
		say(" with %" PRIu64 " trailing bytes", job->trailing_bytes);
	say("\n");

	put_string(root, "output", output);
	put_bool(root, "verified", true);
	put_number(root, "subresources", count);
	put_number(root, "trailing_bytes", job->trailing_bytes);
	put_number(root, "hardware_bytes", job->hardware_bytes);
	put_number(root, "cpu_bytes", job->cpu_bytes);
	put_real(root, "seconds", job->seconds);
	put_real(root, "bytes_per_second", speed);
}

/* Two payloads, two textures no smaller than one, and two buffers. */
static int check_room(const struct texture *texture)
{
	if (!check_memory(4 * texture->dds.payload_bytes +
			  2 * texture->staging.total))
		return 0;
	failure_add("copy a smaller texture");
	return -1;
}

static int copy_to(struct job *job, const char *adapter, struct output *output)
{
	struct texture *texture = &job->texture;

	job->input = input_open(job->path);
	if (!job->input)
		return -1;
	if (output_feeds(output, job->input))
		return fail(
			FAIL_USAGE,
			"the output is redirected into the input; name the file instead");

	if (texture_init(texture, job->input) || check_room(texture) ||
	    texture_read_payload(texture, job->input, &job->payload))
		return fail_in(job->path);

	if (session_open(&job->session, adapter) || round_trip(job) ||
	    verify(job) || time_again(job))
		return -1;
	return write_file(job, output);
}

static int run(const struct arguments *arguments)
{
	const char *adapter = arguments->options[OPTION_ADAPTER];
	struct job job = { .path = arguments->operands[0] };
	struct output output;
	int ret;

	/* First, since it decides which stream a failure is reported on. */
	if (output_open(&output, arguments->operands[1]))
		return -1;
	if (!adapter && !environment_adapter())
		adapter = D3DCOPY_ADAPTER_BEST;
	ret = copy_to(&job, adapter, &output);
	ret = output_close(&output, ret);
	if (!ret)
		report(&job, output.path);

	session_close(&job.session);
	staging_fini(&job.texture.staging);
	free(job.result);
	free(job.payload);
	if (job.input)
		fclose(job.input);
	return ret;
}

const struct command copy_command = {
	.name = "copy",
	.synopsis = " IN.dds OUT.dds",
	.summary = "Upload a texture, copy it, read it back and compare",
	.details =
		"OUT.dds is written only once every byte has come back right, and appears whole\n"
		"or not at all. '-' is standard input or output. Unless an adapter is named, the\n"
		"best hardware present does the copy.\n",
	.options = TAKES(ADAPTER),
	.least_operands = 2,
	.most_operands = 2,
	.run = run,
};
