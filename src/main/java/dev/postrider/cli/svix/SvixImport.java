package dev.postrider.cli.svix;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.function.Consumer;

/** Makes the target match the source, by uid and name. It deletes nothing, so it can be run again at any time. */
public final class SvixImport {
    private static final String OPERATIONAL = "/operational-webhook";

    private final SvixApi source;
    private final SvixApi target;
    private final Consumer<String> progress;
    private final ImportReport report = new ImportReport();
    private final EventTypeCopy types;

    private SvixImport(SvixApi source, SvixApi target, Consumer<String> progress) {
        this.source = source;
        this.target = target;
        this.progress = progress;
        this.types = new EventTypeCopy(source, target, report);
    }

    public static ImportReport run(SvixApi source, SvixApi target, Consumer<String> progress) {
        SvixImport run = new SvixImport(source, target, progress);
        try {
            run.copyAll();
        } catch (SvixApi.Refused e) {
            run.report.stop(e.status == 403 ? ImportReport.Obstacle.UNAUTHORIZED : ImportReport.Obstacle.REFUSED, e);
        } catch (SvixApi.Unusable e) {
            run.report.stop(e.obstacle, e);
        }
        return run.report;
    }

    private void copyAll() {
        // A wrong target shows here, once, and not on every thing.
        target.get(OPERATIONAL + "/endpoint?limit=1");
        progress.accept("Copying event types");
        source.forEach("/event-type", "include_archived=true&with_content=true", types::copy);
        progress.accept("Copied " + report.eventTypes + " event types");
        source.forEach("/app", "order=ascending", this::copyApplication);
        // Last, or they would be told of every endpoint that is copied.
        if (!source.getIfThere(OPERATIONAL + "/endpoint?limit=1").isMissingNode()) {
            progress.accept("Copying operational endpoints");
            forEachEndpoint(OPERATIONAL, OPERATIONAL, EndpointCopy::operational);
        }
    }

    private void copyApplication(JsonNode app) {
        String id = app.path("id").asText();
        String uid = CopiedFields.uid(app);
        String to = "/app/" + SvixApi.encoded(uid);
        report.attempt("application " + id, () -> {
            JsonNode saved = target.call(
                    "PUT",
                    to,
                    CopiedFields.only(app, "name", "throttleRate", "rateLimit", "metadata")
                            .put("uid", uid));
            report.ids.put(id, saved.path("id").asText());
            forEachEndpoint("/app/" + SvixApi.encoded(id), to, endpoint -> endpoint.ofApplication(types));
            report.applications++;
            progress.accept("Copied application %d, %s (%d endpoints so far)"
                    .formatted(report.applications, ImportReport.printable(uid), report.endpoints));
        });
    }

    private void forEachEndpoint(String from, String to, Consumer<EndpointCopy> copy) {
        source.forEach(
                from + "/endpoint",
                "order=ascending",
                endpoint -> copy.accept(new EndpointCopy(source, target, report, endpoint, from, to)));
    }
}
