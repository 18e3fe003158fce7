/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM d3dcopy

#if !defined(D3DCOPY_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define D3DCOPY_TRACE_H

#include <linux/tracepoint.h>

#include "d3dcopy_ctx.h"
#include "d3dcopy_job.h"

/* clang-format off */
DECLARE_EVENT_CLASS(d3dcopy_job,
		    TP_PROTO(const struct d3dcopy_job *job, int error),
		    TP_ARGS(job, error),
		    TP_STRUCT__entry(__field(u64, client)
				     __field(u64, context)
				     __field(u64, seqno)
				     __field(u64, bytes)
				     __field(u32, ctx)
				     __field(int, dev)
				     __field(int, error)),
		    TP_fast_assign(__entry->client = job->ctx->client->id;
				   __entry->context = job->fence->context;
				   __entry->seqno = job->fence->seqno;
				   __entry->bytes = job->bytes;
				   __entry->ctx = job->ctx->id;
				   __entry->dev = job->ddev->drm.render->index;
				   __entry->error = error;),
		    TP_printk("dev=%d client=%llu ctx=%u fence=%llu:%llu bytes=%llu",
			      __entry->dev, __entry->client, __entry->ctx,
			      __entry->context, __entry->seqno, __entry->bytes)
);

DEFINE_EVENT(d3dcopy_job, d3dcopy_job_submit,
	     TP_PROTO(const struct d3dcopy_job *job, int error),
	     TP_ARGS(job, error)
);

DEFINE_EVENT(d3dcopy_job, d3dcopy_job_start,
	     TP_PROTO(const struct d3dcopy_job *job, int error),
	     TP_ARGS(job, error)
);

DEFINE_EVENT_PRINT(d3dcopy_job, d3dcopy_job_done,
		   TP_PROTO(const struct d3dcopy_job *job, int error),
		   TP_ARGS(job, error),
		   TP_printk("dev=%d client=%llu ctx=%u fence=%llu:%llu bytes=%llu error=%d",
			     __entry->dev, __entry->client, __entry->ctx,
			     __entry->context, __entry->seqno, __entry->bytes,
			     __entry->error)
);

/* clang-format on */

#endif /* D3DCOPY_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE d3dcopy_trace
#include <trace/define_trace.h>
