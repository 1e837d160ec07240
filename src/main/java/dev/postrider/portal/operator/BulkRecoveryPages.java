package dev.postrider.portal.operator;

import dev.postrider.history.recovery.BulkRecovery;
import dev.postrider.history.recovery.BulkRetry;
import dev.postrider.history.recovery.RecoverAllIn;
import dev.postrider.history.recovery.RecoverAllOut;
import dev.postrider.history.recovery.RetryAllIn;
import dev.postrider.history.recovery.RetryAllOut;
import dev.postrider.portal.page.Frame;
import dev.postrider.portal.page.Html;
import dev.postrider.portal.page.NextPage;
import dev.postrider.portal.page.PageRequest;
import dev.postrider.portal.page.Progress;
import dev.postrider.portal.page.Rendered;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import dev.postrider.tenancy.task.TaskOut;
import dev.postrider.tenancy.task.TaskQuery;
import dev.postrider.tenancy.task.TaskType;
import dev.postrider.tenancy.task.Tasks;
import dev.postrider.tenancy.tenant.Tenants;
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
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

@Path("/portal")
@Html
@Produces(Html.TYPE)
@Atomic
public class BulkRecoveryPages {
    record Recover(Frame frame, @Nullable String tenantId, Instant since, List<Progress> recoveries)
            implements TemplateInstance {}

    /** It carries what was counted, so that its button sends just that, whatever has been typed since. */
    record Counted(RecoverAllOut count, @Nullable String tenantId, RecoverAllIn window) implements TemplateInstance {}

    record CountedRetries(RetryAllOut count, @Nullable String tenantId) implements TemplateInstance {}

    private static final String PAGE = "operator/recovery";
    private static final int MOST_SHOWN = 10;

    private final PageRequest request;
    private final BulkRecovery recovery;
    private final BulkRetry retry;
    private final Tenants tenants;
    private final Tasks tasks;
    private final Clock clock;

    BulkRecoveryPages(
            PageRequest request, BulkRecovery recovery, BulkRetry retry, Tenants tenants, Tasks tasks, Clock clock) {
        this.request = request;
        this.recovery = recovery;
        this.retry = retry;
        this.tenants = tenants;
        this.tasks = tasks;
        this.clock = clock;
    }

    @GET
    @Path(PAGE)
    @Requires(Permission.OPERATE)
    public Rendered show() {
        return new Rendered(new Recover(
                request.frame(),
                request.form().text("tenant"),
                clock.instant().minus(Duration.ofDays(1)).truncatedTo(ChronoUnit.HOURS),
                recentTasks()));
    }

    @POST
    @Path(PAGE + "/count")
    @Requires(Permission.OPERATE)
    public Rendered count() {
        return new Rendered(
                new Counted(recovery.start(request.actor(), tenantId(), window(true)), tenantId(), window(true)));
    }

    @POST
    @Path(PAGE)
    @Requires(Permission.OPERATE)
    public Response start() {
        recovery.start(request.actor(), tenantId(), window(false));
        return NextPage.stay("Recovery started.");
    }

    @POST
    @Path(PAGE + "/retry-now/count")
    @Requires(Permission.OPERATE)
    public Rendered countRetries() {
        return new Rendered(
                new CountedRetries(retry.start(request.actor(), tenantId(), new RetryAllIn(true)), tenantId()));
    }

    @POST
    @Path(PAGE + "/retry-now")
    @Requires(Permission.OPERATE)
    public Response retryNow() {
        retry.start(request.actor(), tenantId(), new RetryAllIn(false));
        return NextPage.stay("Retrying now.");
    }

    private List<Progress> recentTasks() {
        return Stream.of(TaskType.RECOVER_ALL, TaskType.RETRY_ALL)
                .flatMap(type -> {
                    TaskQuery query = new TaskQuery();
                    query.type = type;
                    query.limit = MOST_SHOWN;
                    return tasks.list(null, query).data().stream();
                })
                .sorted(Comparator.comparing(TaskOut::id).reversed())
                .limit(MOST_SHOWN)
                .map(Progress::new)
                .toList();
    }

    private @Nullable String tenantId() {
        String tenant = request.form().text("tenant");
        return tenant == null ? null : tenants.require(tenant).id;
    }

    private RecoverAllIn window(boolean dryRun) {
        return request.form()
                .fields()
                .text("since", "until")
                .set("dryRun", dryRun)
                .as(RecoverAllIn.class);
    }
}
