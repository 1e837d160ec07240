package dev.postrider.portal.operator;

import dev.postrider.history.recovery.BulkRecovery;
import dev.postrider.history.recovery.RecoverAllIn;
import dev.postrider.history.recovery.RecoverAllOut;
import dev.postrider.portal.page.Form;
import dev.postrider.portal.page.Frame;
import dev.postrider.portal.page.Html;
import dev.postrider.portal.page.NextPage;
import dev.postrider.portal.page.PageRequest;
import dev.postrider.portal.page.Progress;
import dev.postrider.portal.page.Rendered;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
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
import java.util.List;
import org.jspecify.annotations.Nullable;

@Path("/portal")
@Html
@Produces(Html.TYPE)
@Atomic
public class BulkRecoveryPages {
    record Recover(Frame frame, @Nullable String tenantId, Instant since, List<Progress> recoveries)
            implements TemplateInstance {}

    record Counted(RecoverAllOut count) implements TemplateInstance {}

    private static final String PAGE = "operator/recovery";
    private static final int MOST_SHOWN = 10;

    private final PageRequest request;
    private final BulkRecovery recovery;
    private final Tenants tenants;
    private final Tasks tasks;
    private final Clock clock;

    BulkRecoveryPages(PageRequest request, BulkRecovery recovery, Tenants tenants, Tasks tasks, Clock clock) {
        this.request = request;
        this.recovery = recovery;
        this.tenants = tenants;
        this.tasks = tasks;
        this.clock = clock;
    }

    @GET
    @Path(PAGE)
    @Requires(Permission.OPERATE)
    public Rendered show() {
        TaskQuery query = new TaskQuery();
        query.type = TaskType.RECOVER_ALL;
        query.limit = MOST_SHOWN;
        return new Rendered(new Recover(
                request.frame(),
                request.form().text("tenant"),
                clock.instant().minus(Duration.ofDays(1)).truncatedTo(ChronoUnit.HOURS),
                tasks.list(null, query).map(Progress::new).data()));
    }

    @POST
    @Path(PAGE + "/count")
    @Requires(Permission.OPERATE)
    public Rendered count() {
        return new Rendered(new Counted(run(true)));
    }

    @POST
    @Path(PAGE)
    @Requires(Permission.OPERATE)
    public Response start() {
        run(false);
        return NextPage.stay("Recovery started.");
    }

    private RecoverAllOut run(boolean dryRun) {
        Form form = request.form();
        String tenant = form.text("tenant");
        return recovery.start(
                request.actor(),
                tenant == null ? null : tenants.require(tenant).id,
                form.fields().text("since", "until").set("dryRun", dryRun).as(RecoverAllIn.class));
    }
}
