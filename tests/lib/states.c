// SPDX-License-Identifier: MIT
/* State tracking: promotion, decay, split barriers and queue types. */
#include "harness.h"

#define RB(name) MSG(RESOURCE_BARRIER_##name)
#define WRONG_STATE MSG(INVALID_SUBRESOURCE_STATE)
#define WRONG_BEFORE RB(BEFORE_AFTER_MISMATCH)
#define UNINITIALISED \
	MSG(RENDER_TARGET_OR_DEPTH_STENCIL_RESOUCE_NOT_INITIALIZED)
#define SHADER STATE(PIXEL_SHADER_RESOURCE)
#define MIPS(...) SQUARE(.mip_levels = 2, __VA_ARGS__)

enum action {
	DONE,
	DO_WRITE,
	DO_READ,
	DO_PARTIAL_WRITE,
	DO_BARRIER,
	DO_UAV,
	DO_REACTIVATE,
	DO_NEXT_LIST,
	DO_EXECUTE,
	DO_SWITCH_QUEUE,
};

struct step {
	enum action action;
	uint32_t subresource;
	uint32_t before;
	uint32_t after;
	uint32_t flags;
	enum d3dcopy_list_type type;
};

enum stage {
	NEVER,
	AT_CLOSE,
	AT_EXECUTE
};

/* clang-format off */
#define WRITE { DO_WRITE, ALL }
#define READ { DO_READ, ALL }
#define WRITE_MIP(index) { DO_WRITE, index }
#define READ_MIP(index) { DO_READ, index }
#define WRITE_TEXEL { DO_PARTIAL_WRITE }
#define MOVE(from, to) { DO_BARRIER, ALL, from, to }
#define MOVE_MIP(index, from, to) { DO_BARRIER, index, from, to }
#define BEGIN(from, to) { DO_BARRIER, ALL, from, to, D3DCOPY_BARRIER_BEGIN_ONLY }
#define END(from, to) { DO_BARRIER, ALL, from, to, D3DCOPY_BARRIER_END_ONLY }
#define NEXT_LIST { DO_NEXT_LIST }
#define EXECUTE { DO_EXECUTE }
#define ON(queue) { DO_SWITCH_QUEUE, .type = queue }

/* What happens to one resource. The last execute is implied. */
static const struct story {
	const char *name;
	const struct d3dcopy_resource_desc *desc;
	uint32_t initial;
	struct step steps[8];
	enum stage stage;
	enum d3dcopy_message_id id;
} stories[] = {
	{ "buffer promotes and decays", BUFFER(64), COMMON,
	  { WRITE, WRITE, EXECUTE, READ, EXECUTE, WRITE } },
	{ "buffer decays from an explicit state", BUFFER(64), COMMON,
	  { MOVE(COMMON, COPY_SOURCE), READ, EXECUTE, WRITE } },
	{ "buffer starts in COMMON", BUFFER(64), COPY_DEST, { READ } },
	{ "barrier from a state that promotion reaches", BUFFER(64), COMMON,
	  { MOVE(STATE(INDEX_BUFFER), COPY_DEST), WRITE } },
	{ "texture barrier from a state that promotion reaches", SQUARE(),
	  COMMON, { MOVE(SHADER, COPY_DEST), WRITE } },
	{ "promoted read decays", SQUARE(), COMMON, { READ, EXECUTE, WRITE } },
	{ "promoted write stays", SQUARE(), COMMON,
	  { WRITE, EXECUTE, MOVE(COPY_DEST, COPY_SOURCE), READ } },
	{ "simultaneous access decays", SQUARE(.flags = SIMULTANEOUS), COMMON,
	  { WRITE, EXECUTE, READ } },
	{ "depth promotes", DEPTH(), COMMON, { READ, EXECUTE, WRITE } },
	{ "combined read states", SQUARE(), SHADER | COPY_SOURCE, { READ } },
	{ "GENERIC_READ is a source", BUFFER(64), COMMON,
	  { MOVE(COMMON, STATE(GENERIC_READ)), READ } },
	{ "states carry over between lists", SQUARE(), COMMON,
	  { WRITE, NEXT_LIST, MOVE(COPY_DEST, COPY_SOURCE), NEXT_LIST, READ } },
	{ "each mip has its own state", MIPS(), COPY_DEST,
	  { MOVE_MIP(0, COPY_DEST, COPY_SOURCE), READ_MIP(0), WRITE_MIP(1),
	    EXECUTE, MOVE_MIP(1, COPY_DEST, COPY_SOURCE), READ } },
	{ "copy queue decays everything", SQUARE(), COMMON,
	  { ON(COPY), WRITE, EXECUTE, READ, ON(DIRECT), WRITE } },
	{ "handover in COMMON", SQUARE(), COPY_DEST,
	  { WRITE, MOVE(COPY_DEST, COMMON), ON(COPY), READ } },
	{ "compute shares states with direct", SQUARE(.flags = UAV), COPY_DEST,
	  { WRITE, ON(COMPUTE), WRITE,
	    MOVE(COPY_DEST, STATE(UNORDERED_ACCESS)) } },
	{ "split barrier", SQUARE(), COPY_DEST,
	  { BEGIN(COPY_DEST, COPY_SOURCE), END(COPY_DEST, COPY_SOURCE), READ } },
	{ "split across executes", SQUARE(), COPY_DEST,
	  { BEGIN(COPY_DEST, COPY_SOURCE), EXECUTE,
	    END(COPY_DEST, COPY_SOURCE), READ } },
	{ "UAV barrier changes nothing", SQUARE(.flags = UAV), COPY_DEST,
	  { WRITE, { DO_UAV }, WRITE } },

	{ "read after write", BUFFER(64), COMMON, { WRITE, READ },
	  AT_CLOSE, WRONG_STATE },
	{ "write after read", BUFFER(64), COMMON, { READ, WRITE },
	  AT_CLOSE, WRONG_STATE },
	{ "write after a barrier to read", SQUARE(), COMMON,
	  { MOVE(COMMON, COPY_SOURCE), WRITE }, AT_CLOSE, WRONG_STATE },
	{ "one mip left behind", MIPS(), COMMON,
	  { WRITE, MOVE_MIP(0, COPY_DEST, COPY_SOURCE), READ },
	  AT_CLOSE, WRONG_STATE },
	{ "created for reading", SQUARE(), COPY_SOURCE, { WRITE },
	  AT_EXECUTE, WRONG_STATE },
	{ "explicit read state gains no bits", SQUARE(), SHADER, { READ },
	  AT_EXECUTE, WRONG_STATE },
	{ "no decay between lists", BUFFER(64), COMMON,
	  { WRITE, NEXT_LIST, READ }, AT_EXECUTE, WRONG_STATE },
	{ "no decay of a written texture", SQUARE(), COMMON,
	  { WRITE, EXECUTE, READ }, AT_EXECUTE, WRONG_STATE },
	{ "no decay of an explicit read state", SQUARE(), COMMON,
	  { MOVE(COMMON, COPY_SOURCE), READ, EXECUTE, WRITE },
	  AT_EXECUTE, WRONG_STATE },
	{ "one mip written earlier", MIPS(), COMMON,
	  { WRITE_MIP(1), EXECUTE, READ }, AT_EXECUTE, WRONG_STATE },
	{ "stencil written earlier", TEX2D(D24S8, 4, 4), COMMON,
	  { WRITE_MIP(1), EXECUTE, READ }, AT_EXECUTE, WRONG_STATE },

	{ "from COMMON after promotion", BUFFER(64), COMMON,
	  { WRITE, MOVE(COMMON, COPY_SOURCE) }, AT_CLOSE, WRONG_BEFORE },
	{ "barriers that do not join", SQUARE(), COMMON,
	  { MOVE(COMMON, COPY_DEST), MOVE(COPY_SOURCE, COMMON) },
	  AT_CLOSE, WRONG_BEFORE },
	{ "wrong first barrier", SQUARE(), COPY_DEST,
	  { MOVE(COPY_SOURCE, COMMON) }, AT_EXECUTE, WRONG_BEFORE },
	{ "part of a combined state", SQUARE(), SHADER | COPY_SOURCE,
	  { MOVE(COPY_SOURCE, COMMON) }, AT_EXECUTE, WRONG_BEFORE },
	{ "part of a combined state, after a read", SQUARE(),
	  SHADER | COPY_SOURCE, { READ, MOVE(COPY_SOURCE, COMMON) },
	  AT_EXECUTE, WRONG_BEFORE },
	{ "from a state that promotion cannot reach", SQUARE(.flags = RT),
	  COMMON, { MOVE(STATE(RENDER_TARGET), COPY_SOURCE) },
	  AT_EXECUTE, WRONG_BEFORE },
	{ "equal states", SQUARE(), COPY_DEST, { MOVE(COPY_DEST, COPY_DEST) },
	  AT_CLOSE, RB(MATCHING_STATES) },

	{ "use during a split", SQUARE(), COPY_DEST,
	  { BEGIN(COPY_DEST, COPY_SOURCE), WRITE }, AT_CLOSE, WRONG_STATE },
	{ "use during an earlier split", SQUARE(), COPY_DEST,
	  { BEGIN(COPY_DEST, COPY_SOURCE), EXECUTE, READ },
	  AT_EXECUTE, WRONG_STATE },
	{ "barrier during a split", SQUARE(), COPY_DEST,
	  { BEGIN(COPY_DEST, COPY_SOURCE), MOVE(COPY_DEST, COMMON) },
	  AT_CLOSE, RB(UNMATCHED_BEGIN) },
	{ "end after a whole barrier", SQUARE(), COMMON,
	  { MOVE(COMMON, COPY_DEST), END(COPY_DEST, COPY_SOURCE) },
	  AT_CLOSE, RB(UNMATCHED_END) },
	{ "end alone", SQUARE(), COPY_DEST, { END(COPY_DEST, COPY_SOURCE) },
	  AT_EXECUTE, RB(UNMATCHED_END) },
	{ "halves differ", SQUARE(), COPY_DEST,
	  { BEGIN(COPY_DEST, COPY_SOURCE), END(COPY_DEST, COMMON) },
	  AT_CLOSE, RB(MISMATCHING_BEGIN_END) },
	{ "halves differ across lists", SQUARE(), COPY_DEST,
	  { BEGIN(COPY_DEST, COPY_SOURCE), NEXT_LIST, END(COPY_DEST, COMMON) },
	  AT_EXECUTE, RB(MISMATCHING_BEGIN_END) },

	{ "created in COPY_DEST, on a copy queue", SQUARE(), COPY_DEST,
	  { ON(COPY), WRITE },
	  AT_EXECUTE, RB(MISMATCHING_COMMAND_LIST_TYPE) },
	{ "shader state on a copy queue", SQUARE(), SHADER | COPY_SOURCE,
	  { ON(COPY), READ },
	  AT_EXECUTE, MSG(NON_COMMON_RESOURCE_IN_COPY_QUEUE) },
	{ "direct state in a copy queue's barrier", SQUARE(), COMMON,
	  { WRITE, ON(COPY), MOVE(COPY_DEST, COPY_SOURCE) },
	  AT_EXECUTE, RB(MISMATCHING_COMMAND_LIST_TYPE) },
}, placed_stories[] = {
	{ "ordinary texture", SQUARE(), COMMON, { READ } },
	{ "overwritten mip by mip", MIPS(.flags = RT), COMMON,
	  { WRITE_MIP(0), EXECUTE, WRITE_MIP(1), MOVE(COPY_DEST, COPY_SOURCE),
	    READ } },
	{ "overwritten, then patched", SQUARE(.flags = RT), COMMON,
	  { WRITE, EXECUTE, WRITE_TEXEL } },
	{ "render target never written", SQUARE(.flags = RT), COMMON, { READ },
	  AT_EXECUTE, UNINITIALISED },
	{ "depth never written", DEPTH(), COMMON, { READ },
	  AT_EXECUTE, UNINITIALISED },
	{ "partly written", SQUARE(.flags = RT), COMMON,
	  { WRITE_TEXEL, MOVE(COPY_DEST, COPY_SOURCE), READ },
	  AT_EXECUTE, UNINITIALISED },
	{ "one mip not written", MIPS(.flags = RT), COMMON,
	  { WRITE_MIP(0), READ_MIP(1) }, AT_EXECUTE, UNINITIALISED },
	{ "reactivated", SQUARE(.flags = RT), COMMON,
	  { WRITE, MOVE(COPY_DEST, COPY_SOURCE), EXECUTE, { DO_REACTIVATE },
	    NEXT_LIST, READ },
	  AT_EXECUTE, UNINITIALISED },
};

/* clang-format on */

struct telling {
	struct d3dcopy_resource *subject;
	struct d3dcopy_resource_desc partner;
	enum d3dcopy_list_type type;
	struct d3dcopy_list *lists[4];
	uint32_t list_count;
};

/* The other side is new each time, so that its own state is never at fault. */
static void record_copy(struct telling *telling, const struct step *step)
{
	struct d3dcopy_resource *other = new_resource(&telling->partner);
	bool read = step->action == DO_READ;
	struct d3dcopy_resource *dst = read ? other : telling->subject;
	struct d3dcopy_resource *src = read ? telling->subject : other;

	if (step->subresource == ALL)
		copy_all(dst, src);
	else
		copy_box(SUBRESOURCE(dst, step->subresource), 0, 0, 0,
			 SUBRESOURCE(src, step->subresource),
			 step->action == DO_PARTIAL_WRITE ? BOX(0, 0, 1, 1) :
							    NULL);
}

static int close_list(struct telling *telling)
{
	struct d3dcopy_list *list = fx.list;

	telling->lists[telling->list_count++] = list;
	use_list(telling->type);
	return d3dcopy_list_close(list);
}

static int execute_lists(struct telling *telling)
{
	int ret = d3dcopy_queue_execute(fx.queue, telling->lists,
					telling->list_count);

	telling->list_count = 0;
	wait_idle();
	return ret;
}

static void take_step(struct telling *telling, const struct step *step)
{
	struct d3dcopy_barrier uav = { D3DCOPY_BARRIER_UAV, 0,
				       telling->subject };

	switch (step->action) {
	case DO_BARRIER:
		transition_part(telling->subject, step->subresource,
				step->before, step->after, step->flags);
		break;
	case DO_UAV:
		d3dcopy_list_barriers(fx.list, &uav, 1);
		break;
	case DO_REACTIVATE:
		alias(telling->subject, NULL);
		alias(NULL, telling->subject);
		break;
	case DO_NEXT_LIST:
		assert_ok(close_list(telling));
		break;
	case DO_EXECUTE:
	case DO_SWITCH_QUEUE:
		assert_ok(close_list(telling));
		assert_ok(execute_lists(telling));
		expect_silence();
		if (step->action == DO_SWITCH_QUEUE) {
			telling->type = step->type;
			use_queue(step->type);
		}
		break;
	default:
		record_copy(telling, step);
	}
}

static void tell(const struct story *story, bool placed, uint32_t mode)
{
	enum stage stage = mode == PLAIN ? NEVER : story->stage;
	struct telling telling = { .partner = *story->desc };
	int error = mode == STRICT ? -EINVAL : 0;

	use_device(mode);
	if (placed)
		telling.subject = new_placed(
			new_heap(HEAP(DEFAULT), 64 * KIB, 0), 0, story->desc);
	else
		telling.subject = new_committed(HEAP(DEFAULT), story->desc,
						story->initial);
	for (const struct step *step = story->steps; step->action; step++)
		take_step(&telling, step);

	assert_refused(close_list(&telling), stage == AT_CLOSE ? error : 0,
		       stage == AT_CLOSE ? story->id : NO_MESSAGE);
	if (stage == AT_CLOSE && error)
		return;
	assert_refused(execute_lists(&telling), stage == AT_EXECUTE ? error : 0,
		       stage == AT_EXECUTE ? story->id : NO_MESSAGE);
}

static void tell_in_each_mode(bool placed)
{
	const struct story *story = fx.row;

	tell(story, placed, STRICT);
	if (story->stage == NEVER || slow_machine())
		return;
	tell(story, placed, DEBUG);
	tell(story, placed, PLAIN);
}

TEST_EACH(committed, stories)
{
	tell_in_each_mode(false);
}

TEST_EACH(placed, placed_stories)
{
	tell_in_each_mode(true);
}

TEST(buffer_state_is_reported_as_ignored)
{
	new_committed(HEAP(DEFAULT), BUFFER(4), COPY_DEST);
	expect(MSG(CREATERESOURCE_STATE_IGNORED));
}

/* Record a copy into a texture that is in the wrong state for it. */
static struct d3dcopy_resource *record_bad_write(void)
{
	struct d3dcopy_resource *src = new_resource(SQUARE());
	struct d3dcopy_resource *dst =
		new_committed(HEAP(DEFAULT), SQUARE(), COPY_SOURCE);

	fill_texture(src, 1);
	copy_all(dst, src);
	return dst;
}

TEST(reported_work_still_runs)
{
	struct d3dcopy_resource *dst;

	use_device(DEBUG);
	dst = record_bad_write();
	run();
	expect(WRONG_STATE);
	transition(dst, COPY_DEST, COPY_SOURCE);
	run();
	log_clear();
	assert_texture(dst, 1);
}

TEST(refused_execute_changes_nothing)
{
	struct d3dcopy_resource *good = new_resource(SQUARE());
	struct d3dcopy_resource *target = new_target(4);

	record_bad_write();
	transition(good, COMMON, COPY_DEST);
	copy_all(target, new_source(4, 1));
	assert_ok(d3dcopy_list_close(fx.list));
	assert_invalid(execute(), WRONG_STATE);

	use_list(DIRECT);
	transition(good, COMMON, COPY_SOURCE);
	run();
	assert_filled(bytes_of(target), 4, GUARD);
}

TEST(strict_error_behind_a_wait_removes_the_device)
{
	struct d3dcopy_fence *gate;

	use_new_device(NULL, STRICT);
	record_bad_write();
	gate = close_gate();
	submit();
	expect_silence();
	assert_ok(d3dcopy_fence_signal(gate, 1));
	assert_status(d3dcopy_queue_wait_idle(fx.queue, PATIENCE), -ENODEV);
	assert_int_equal(log_take(WRONG_STATE), 1);
	assert_removed(D3DCOPY_REMOVED_INVALID_CALL);
}

TEST(checked_in_the_order_of_execution)
{
	struct d3dcopy_resource *texture = new_resource(SQUARE());
	struct d3dcopy_resource *other = new_resource(SQUARE());
	struct d3dcopy_fence *written = close_gate();
	struct d3dcopy_queue *reader = fx.queue;

	transition(texture, COPY_DEST, COPY_SOURCE);
	copy_all(other, texture);
	submit();

	use_queue(DIRECT);
	transition(texture, COMMON, COPY_DEST);
	copy_all(texture, new_resource(SQUARE()));
	submit();
	assert_ok(d3dcopy_queue_signal(fx.queue, written, 1));
	assert_ok(d3dcopy_queue_wait_idle(reader, PATIENCE));
}

/* Two queues, with no fence between them, each on its own texel. */
static unsigned int count_clashes(const struct d3dcopy_resource_desc *desc,
				  bool first_writes, bool second_writes)
{
	struct d3dcopy_queue *queues[] = { new_queue(DIRECT),
					   new_queue(DIRECT) };
	struct d3dcopy_resource *shared = new_resource(desc);

	for (size_t i = 0; i < 2; i++) {
		struct d3dcopy_resource *sides[] = { new_resource(SQUARE()),
						     shared };
		bool write = i ? second_writes : first_writes;

		fx.queue = queues[i];
		copy_box(SUBRESOURCE(sides[write], 0), 0, i, 0,
			 SUBRESOURCE(sides[!write], 0), BOX(0, i, 1, i + 1));
		submit();
	}
	assert_ok(d3dcopy_queue_wait_idle(queues[0], PATIENCE));
	return log_take(MSG(OBJECT_ACCESSED_WHILE_STILL_IN_USE));
}

TEST(one_writing_queue_at_a_time)
{
	use_device(DEBUG);
	assert_int_equal(count_clashes(SQUARE(), false, false), 0);
	assert_int_equal(count_clashes(SQUARE(), false, true), 1);
	assert_int_equal(count_clashes(SQUARE(), true, true), 1);
	assert_int_equal(
		count_clashes(SQUARE(.flags = SIMULTANEOUS), true, false), 0);
	assert_int_equal(
		count_clashes(SQUARE(.flags = SIMULTANEOUS), true, true), 1);
}
