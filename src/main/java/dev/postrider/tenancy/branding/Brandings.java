package dev.postrider.tenancy.branding;

import dev.postrider.base.db.Row;
import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.audit.AuditLog;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Call its methods inside a transaction. */
@Singleton
public final class Brandings {
    /** What a page needs of the branding, with the defaults filled in. */
    public record Look(
            String name, Palette palette, @Nullable String logoDigest) {}

    private final Sql sql;
    private final AuditLog audit;

    Brandings(Sql sql, AuditLog audit) {
        this.sql = sql;
        this.audit = audit;
    }

    public Branding get(Caller caller) {
        return sql.first(
                        "select * from postrider.branding where tenant_id = ?",
                        row -> new Branding(
                                row.textOrNull("display_name"),
                                row.textOrNull("color"),
                                row.textOrNull("logo_type") == null
                                        ? null
                                        : logo(row).dataUrl()),
                        caller.tenantId())
                .orElse(new Branding(null, null, null));
    }

    public Branding put(Caller caller, Branding in) {
        String dataUrl = in.logo();
        Logo logo = dataUrl == null ? null : ApiException.parsing("logo", () -> Logo.parse(dataUrl));
        Branding before = get(caller);
        sql.execute(
                """
                insert into postrider.branding (tenant_id, display_name, color, logo_type, logo_digest, logo)
                values (?, ?, lower(?), ?, ?, ?)
                on conflict (tenant_id) do update
                set display_name = excluded.display_name, color = excluded.color,
                    logo_type = excluded.logo_type, logo_digest = excluded.logo_digest, logo = excluded.logo""",
                caller.tenantId(),
                in.displayName(),
                in.color(),
                logo == null ? null : logo.type(),
                logo == null ? null : logo.digest(),
                logo == null ? null : logo.bytes());
        Branding after = get(caller);
        audit.recordChange(
                caller.actor(), "branding.update", AuditLog.Subject.of(caller, caller.tenantId()), before, after);
        return after;
    }

    public Look look(String tenantId) {
        return sql.one(
                """
                select coalesce(b.display_name, t.name) as name, b.color, b.logo_digest
                from postrider.tenant t left join postrider.branding b on b.tenant_id = t.id where t.id = ?""",
                row -> new Look(
                        row.text("name"),
                        row.textOrNull("color") == null ? Palette.DEFAULT : Palette.of(row.text("color")),
                        row.textOrNull("logo_digest")),
                tenantId);
    }

    public Logo requireLogo(String tenantId, String digest) {
        return sql.first(
                        "select logo_type, logo from postrider.branding where tenant_id = ? and logo_digest = ?",
                        Brandings::logo,
                        tenantId,
                        digest)
                .orElseThrow(() -> ApiException.notFound("logo"));
    }

    private static Logo logo(Row row) {
        return new Logo(row.text("logo_type"), row.bytes("logo"));
    }
}
