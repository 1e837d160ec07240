package dev.postrider.portal.tenant;

import dev.postrider.base.db.Sql;
import dev.postrider.base.paging.Page;
import dev.postrider.portal.page.Frame;
import dev.postrider.portal.page.Html;
import dev.postrider.portal.page.PageRequest;
import dev.postrider.portal.page.Pager;
import dev.postrider.portal.page.Rendered;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.audit.AuditEntry;
import dev.postrider.tenancy.audit.AuditLog;
import dev.postrider.tenancy.audit.AuditQuery;
import dev.postrider.tenancy.idempotency.Atomic;
import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import java.util.List;
import org.jspecify.annotations.Nullable;

@Path("/portal")
@Html
@Produces(Html.TYPE)
@Atomic
public class AuditPages {
    record Listing(Frame frame, AuditQuery query, List<AuditLine> lines, boolean allTenants, Pager pager)
            implements TemplateInstance {}

    private final PageRequest request;
    private final AuditLog audit;
    private final Sql sql;

    AuditPages(PageRequest request, AuditLog audit, Sql sql) {
        this.request = request;
        this.audit = audit;
        this.sql = sql;
    }

    @GET
    @Path("tenant/audit-log")
    @Requires(Permission.VIEW_TENANT)
    public Rendered ofTenant() {
        return list(request.caller().tenantId());
    }

    @GET
    @Path("operator/audit-log")
    @Requires(Permission.OPERATE)
    public Rendered ofInstallation() {
        return list(null);
    }

    private Rendered list(@Nullable String tenantId) {
        AuditQuery query = request.paged(new AuditQuery());
        query.action = request.form().text("what");
        query.targetId = request.form().text("subject");
        Page<AuditEntry> page = audit.list(tenantId, query);
        return new Rendered(new Listing(
                request.frame(), query, AuditLine.of(sql, page.data()), tenantId == null, request.pager(page)));
    }
}
