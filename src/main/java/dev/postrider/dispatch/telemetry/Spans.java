package dev.postrider.dispatch.telemetry;

import dev.postrider.base.settings.TraceExport;
import dev.postrider.dispatch.attempt.AttemptOutcome;
import dev.postrider.outbox.Lease;
import dev.postrider.outbox.Message;
import dev.postrider.outbox.Submission;
import dev.postrider.tenancy.access.RequestId;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.sdk.resources.Resource;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import io.smallrye.common.vertx.ContextLocals;
import io.smallrye.common.vertx.VertxContext;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Makes and exports spans. They hold ids and outcomes, and never a payload, a header or an endpoint's URL. */
final class Spans {
    private static final String TRACE_PARENT = "traceparent";
    private static final String ROUTE = "/api/v1/app/{app_id}/msg";
    private static final String CURRENT = Spans.class.getName();
    private static final int MOST_QUEUED = 8192;
    private static final int FLUSH_SECONDS = 2;

    private static final TextMapGetter<String> ONLY_TRACE_PARENT = new TextMapGetter<>() {
        @Override
        public Iterable<String> keys(String traceParent) {
            return List.of(TRACE_PARENT);
        }

        @Override
        public @Nullable String get(@Nullable String traceParent, String key) {
            return key.equals(TRACE_PARENT) ? traceParent : null;
        }
    };

    private final SdkTracerProvider provider;
    private final Tracer tracer;

    Spans(TraceExport export) {
        OtlpHttpSpanExporter exporter = OtlpHttpSpanExporter.builder()
                .setEndpoint(export.url().toString())
                .setHeaders(export::headers)
                .build();
        provider = SdkTracerProvider.builder()
                .addResource(Resource.create(Attributes.builder()
                        .put("service.name", "postrider")
                        .put("service.instance.id", UUID.randomUUID().toString())
                        .build()))
                .setSampler(Sampler.parentBased(Sampler.traceIdRatioBased(export.samplePercent() / 100.0)))
                .addSpanProcessor(BatchSpanProcessor.builder(exporter)
                        .setMaxQueueSize(MOST_QUEUED)
                        .setScheduleDelay(Duration.ofSeconds(1))
                        .build())
                .build();
        tracer = provider.get("dev.postrider");
    }

    void accepting(RoutingContext request) {
        Span span = tracer.spanBuilder("POST " + ROUTE)
                .setSpanKind(SpanKind.SERVER)
                .setParent(parent(request.request().getHeader(TRACE_PARENT)))
                .setAttribute("http.request.method", "POST")
                .setAttribute("http.route", ROUTE)
                .setAttribute(
                        "postrider.request.id", request.response().headers().get(RequestId.HEADER))
                .startSpan();
        ContextLocals.put(CURRENT, span);
        request.addEndHandler(ended -> {
            int status = request.response().getStatusCode();
            if (ended.succeeded()) {
                span.setAttribute("http.response.status_code", status);
            }
            span.setStatus(ended.failed() || status >= 500 ? StatusCode.ERROR : StatusCode.UNSET)
                    .end();
        });
    }

    Submission stamp(Submission submission) {
        Span span = VertxContext.isOnDuplicatedContext()
                ? ContextLocals.<Span>get(CURRENT).orElse(null)
                : null;
        if (span == null) {
            return submission;
        }
        Message message = submission.message();
        span.setAttribute("postrider.tenant.id", submission.tenantId())
                .setAttribute("postrider.message.id", message.id())
                .setAttribute("postrider.event_type", message.envelope().eventType());
        Map<String, String> headers = new HashMap<>();
        W3CTraceContextPropagator.getInstance()
                .inject(Context.root().with(span), headers, (ignored, name, value) -> headers.put(name, value));
        return new Submission(
                submission.tenantId(),
                submission.app(),
                new Message(
                        message.id(),
                        message.createdAt(),
                        message.envelope(),
                        message.content(),
                        headers.get(TRACE_PARENT)),
                submission.idempotencyDigest());
    }

    /** Made once the attempt is over, so that no context has to follow it from thread to thread. */
    void attempted(Lease lease, @Nullable String traceParent, AttemptOutcome.Attempted attempt) {
        Span span = tracer.spanBuilder("webhook attempt")
                .setSpanKind(SpanKind.CLIENT)
                .setParent(parent(traceParent))
                .setStartTimestamp(attempt.startedAt())
                .setAttribute("postrider.app.id", lease.appId())
                .setAttribute("postrider.endpoint.id", lease.endpointId())
                .setAttribute("postrider.message.id", lease.messageId())
                .setAttribute("postrider.attempt.number", lease.failures() + 1L)
                .setAttribute("postrider.attempt.manual", lease.isManual())
                .setAttribute("postrider.attempt.outcome", OutcomeLabels.of(attempt))
                .startSpan();
        if (attempt.statusCode() != 0) {
            span.setAttribute("http.response.status_code", attempt.statusCode());
        }
        span.setStatus(attempt.succeeded() ? StatusCode.UNSET : StatusCode.ERROR)
                .end(attempt.startedAt().plus(attempt.exchange().duration()));
    }

    void close() {
        provider.shutdown().join(FLUSH_SECONDS, TimeUnit.SECONDS);
    }

    private static Context parent(@Nullable String traceParent) {
        return W3CTraceContextPropagator.getInstance().extract(Context.root(), traceParent, ONLY_TRACE_PARENT);
    }
}
