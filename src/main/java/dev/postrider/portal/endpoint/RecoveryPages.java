package dev.postrider.portal.endpoint;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.error.ApiException;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.history.recovery.BulkReplayIn;
import dev.postrider.history.recovery.Recovery;
import dev.postrider.history.recovery.WindowIn;
import dev.postrider.portal.page.Form;
import dev.postrider.portal.page.FormBody;
import dev.postrider.portal.page.Frame;
import dev.postrider.portal.page.Html;
import dev.postrider.portal.page.Link;
import dev.postrider.portal.page.NextPage;
import dev.postrider.portal.page.PageRequest;
import dev.postrider.portal.page.Progress;
import dev.postrider.portal.page.Rendered;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import dev.postrider.tenancy.task.TaskOut;
import dev.postrider.tenancy.task.Tasks;
import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

@Path("/portal")
@Html
@Produces(Html.TYPE)
@Atomic
public class RecoveryPages {
    record Recover(
            Frame frame,
            EndpointView view,
            Instant since,
            @Nullable Progress progress) implements TemplateInstance {}

    private final PageRequest request;
    private final EndpointViews views;
    private final Recovery recovery;
    private final Tasks tasks;
    private final Clock clock;

    RecoveryPages(PageRequest request, EndpointViews views, Recovery recovery, Tasks tasks, Clock clock) {
        this.request = request;
        this.views = views;
        this.recovery = recovery;
        this.tasks = tasks;
        this.clock = clock;
    }

    @GET
    @Path(PageRequest.ENDPOINT + "/recovery")
    @Requires(Permission.CREATE_ATTEMPTS)
    public Rendered show() {
        EndpointView view = views.of(request.endpoint());
        String task = request.form().text("task");
        Instant troubleBegan = requireNonNullElse(view.failingSince(), clock.instant());
        return new Rendered(new Recover(
                request.frame(),
                view,
                troubleBegan.minus(Duration.ofDays(1)).truncatedTo(ChronoUnit.HOURS),
                task == null ? null : new Progress(tasks.get(request.caller(), task))));
    }

    @POST
    @Path(PageRequest.ENDPOINT + "/recovery")
    @Requires(Permission.CREATE_ATTEMPTS)
    public Response start() {
        Endpoint endpoint = request.endpoint();
        Form form = request.form();
        FormBody window = form.fields().text("since", "until");
        TaskOut task = switch (form.required("which")) {
            case "failed" -> recovery.recover(request.caller(), endpoint, window.as(WindowIn.class));
            case "missing" -> recovery.replayMissing(request.caller(), endpoint, window.as(WindowIn.class));
            case "all" -> recovery.bulkReplay(request.caller(), endpoint, window.as(BulkReplayIn.class));
            default -> throw ApiException.invalidField("which", "must be failed, missing or all");
        };
        return NextPage.go(Link.to(endpoint) + "/recovery?task=" + task.id());
    }
}
