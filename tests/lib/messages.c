// SPDX-License-Identifier: MIT
/* What messages say, and where they go. */
#include <pthread.h>
#include <sys/mman.h>

#include "harness.h"

static struct d3dcopy_resource *named(const struct d3dcopy_resource_desc *desc,
				      const char *name)
{
	struct d3dcopy_resource *resource = new_resource(desc);

	assert_ok(d3dcopy_resource_set_name(resource, name));
	return resource;
}

/* The header is read as text, because older ones lack some of the names. */
TEST(ids_have_direct3d_numbers)
{
	FILE *header = need_file(SDK_LAYERS_HEADER);
	char line[256], name[128], number[16];
	unsigned int compared = 0;

	while (fgets(line, sizeof(line), header)) {
		if (sscanf(line, " D3D12_MESSAGE_ID_%127s = %15[0-9]", name,
			   number) != 2)
			continue;
		/* Newer headers call these GETCOPYABLEFOOTPRINTS. */
		if (strstr(name, "GETCOPYABLELAYOUT_"))
			continue;
		for (const struct message_id *m = message_ids; m->name; m++) {
			bool same_number = m->id == strtoul(number, NULL, 10);

			/* Some of our own bear the names of newer ids. */
			if (m->id < 0x10000 &&
			    same_number != !strcmp(m->name, name))
				fail_msg("%s is %u, but Direct3D's %s is %s",
					 m->name, m->id, name, number);
			compared += same_number;
		}
	}
	assert_true(compared > 130);
}

TEST(ids_are_distinct)
{
	for (const struct message_id *a = message_ids; a->name; a++) {
		for (const struct message_id *b = a + 1; b->name; b++)
			assert_int_not_equal(a->id, b->id);
	}
}

TEST(argument_error_says_where_and_why)
{
	struct d3dcopy_resource *dst = named(BUFFER(100), "vertices");
	struct d3dcopy_resource *src = named(BUFFER(1000), "staging");
	const struct logged *message;

	/* Positions start again at a reset. */
	alias(NULL, NULL);
	run();
	assert_ok(d3dcopy_list_set_name(fx.list, "frame 7"));
	copy_bytes(dst, 0, src, 0, 4);
	copy_bytes(dst, 4, src, 4, 4);
	alias(NULL, NULL);
	copy_bytes(dst, 77, src, 0, 55);
	message = assert_close_fails(-EINVAL,
				     MSG(COPYBUFFERREGION_DSTRANGEOUTOFBOUNDS));
	assert_string_equal(message->call, "CopyBufferRegion");
	assert_int_equal(message->position, 4);
	assert_string_equal(message->list_name, "frame 7");
	assert_string_equal(message->resource_name, "vertices");
	assert_contains(message->found, "77");
	assert_contains(message->found, "55");
	assert_contains(message->needed, "100");

	assert_contains(message->text, message->call);
	assert_contains(message->text, message->list_name);
	assert_contains(message->text, message->resource_name);
	assert_contains(message->text, message->found);
	assert_contains(message->text, message->needed);
	assert_contains(message->text, message->fix);
}

TEST(state_error_names_the_missing_barrier)
{
	const struct d3dcopy_resource_desc *desc = SQUARE(.mip_levels = 3);
	struct d3dcopy_resource *atlas = named(desc, "atlas");
	struct d3dcopy_resource *other = new_resource(desc);
	const struct logged *message;

	copy_whole(SUBRESOURCE(atlas, 2), SUBRESOURCE(other, 2));
	run();
	assert_ok(d3dcopy_list_set_name(fx.list, "readback"));
	alias(NULL, NULL);
	copy_whole(SUBRESOURCE(other, 2), SUBRESOURCE(atlas, 2));
	assert_ok(d3dcopy_list_close(fx.list));
	message = assert_invalid(execute(), MSG(INVALID_SUBRESOURCE_STATE));
	assert_string_equal(message->call, "CopyTextureRegion");
	assert_int_equal(message->position, 2);
	assert_string_equal(message->list_name, "readback");
	assert_string_equal(message->resource_name, "atlas");
	assert_int_equal(message->subresource, 2);
	assert_contains(message->found, "COPY_DEST");
	assert_contains(message->needed, "COPY_SOURCE");
	assert_contains(message->fix, "from COPY_DEST to COPY_SOURCE");
}

TEST(barrier_after_promotion_names_copy_dest)
{
	struct d3dcopy_resource *buffer = new_resource(BUFFER(4));
	const struct logged *message;

	copy_all(buffer, new_target(4));
	transition(buffer, COMMON, COPY_SOURCE);
	message = assert_close_fails(
		-EINVAL, MSG(RESOURCE_BARRIER_BEFORE_AFTER_MISMATCH));
	assert_string_equal(message->call, "ResourceBarrier");
	assert_contains(message->text, "COPY_DEST");
	assert_contains(message->fix, "COPY_DEST");
}

static int map_a_default_buffer(const char *name)
{
	return d3dcopy_resource_map(named(BUFFER(4), name), 0, NULL, NULL);
}

TEST(names_stay_text)
{
	static const char name[] = "a\nb\033[2J%s%n\177caf\303\251";
	char *endless = memset(new_memory(100001), 'x', 100000);
	const struct logged *message;

	message = assert_invalid(map_a_default_buffer(name),
				 MSG(MAP_INVALIDHEAP));
	assert_int_equal(message->position, 0);
	assert_string_equal(message->list_name, "");
	assert_string_equal(message->resource_name, name);
	assert_contains(message->text, "[2J%s%n");
	assert_contains(message->text, "caf\303\251");
	assert_null(strpbrk(d3dcopy_last_error(), "\n\033\177"));

	message = assert_invalid(map_a_default_buffer(endless),
				 MSG(MAP_INVALIDHEAP));
	assert_contains(message->text, message->fix);
	message = assert_invalid(map_a_default_buffer(NULL),
				 MSG(MAP_INVALIDHEAP));
	assert_string_equal(message->resource_name, "");
}

TEST(close_explains_the_first_bad_command)
{
	copy_all(new_target(4), NULL);
	copy_all(NULL, new_target(4));
	assert_status(map_a_default_buffer(NULL), -EINVAL);
	assert_status(d3dcopy_list_close(fx.list), -EINVAL);
	assert_contains(d3dcopy_last_error(), "COPYRESOURCE_NULLSRC");
	log_clear();
}

static void *fail_elsewhere(void *data)
{
	d3dcopy_subresource_count(data);
	return NULL;
}

TEST(last_error_belongs_to_the_thread)
{
	pthread_t thread;

	assert_int_equal(d3dcopy_subresource_count(TEX2D(RGBA8, 54321, 1)), 0);
	assert_ok(pthread_create(&thread, NULL, fail_elsewhere, BUFFER(0)));
	assert_ok(pthread_join(thread, NULL));
	assert_contains(d3dcopy_last_error(), "54321");
}

TEST(errors_go_to_stderr_by_default)
{
	int capture = own_fd(memfd_create("stderr", MFD_CLOEXEC));
	int saved = own_fd(dup(STDERR_FILENO));
	struct d3dcopy_resource *buffer;
	char text[2048] = "";

	use_new_device(NULL, DEBUG);
	buffer = named(BUFFER(4), "lost");
	d3dcopy_device_set_message_handler(fx.device, NULL, NULL);
	dup2(capture, STDERR_FILENO);
	/* Advice, which is not printed, and then an error. */
	try_committed(HEAP(DEFAULT), 0, BUFFER(4), COPY_DEST, NULL);
	d3dcopy_resource_map(buffer, 0, NULL, NULL);
	dup2(saved, STDERR_FILENO);

	assert_true(pread(capture, text, sizeof(text) - 1, 0) > 0);
	assert_contains(text, "MAP_INVALIDHEAP");
	assert_contains(text, "lost");
	assert_string_equal(strchr(text, '\n'), "\n");
}
