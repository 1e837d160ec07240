package dev.postrider.portal.catalogue;

import static java.util.stream.Collectors.groupingBy;

import dev.postrider.base.db.Sql;
import dev.postrider.eventtype.EventTypeLists;
import dev.postrider.history.recovery.Examples;
import dev.postrider.outbox.operational.OperationalEventType;
import dev.postrider.portal.page.Choice;
import dev.postrider.portal.page.DisplayFormats;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.application.Application;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The event types that a visitor may see, in groups. */
@Singleton
public final class Catalogue {
    public record Entry(String name, String group, String description, boolean deprecated) {}

    public record Group(String name, List<Entry> entries) {}

    private static final int MOST_LISTED = 1000;
    private static final int MOST_TARGETS = 250;

    private final EventTypeLists types;
    private final Sql sql;

    Catalogue(EventTypeLists types, Sql sql) {
        this.types = types;
        this.sql = sql;
    }

    /** In order, and at most {@value #MOST_LISTED}. */
    public List<String> names(Caller caller, Application app) {
        return headings(caller, app, 0).stream()
                .map(EventTypeLists.Heading::name)
                .toList();
    }

    public List<Group> groups(Caller caller, Application app) {
        return headings(caller, app, Markdown.SUMMARIZED).stream()
                .map(Catalogue::entry)
                .collect(groupingBy(
                        Entry::group, () -> new TreeMap<>(String.CASE_INSENSITIVE_ORDER), Collectors.toList()))
                .entrySet()
                .stream()
                .map(group -> new Group(group.getKey(), group.getValue()))
                .toList();
    }

    /** The types that have an example to send, and then the ping that always does. */
    public List<Choice> examples(Caller caller, Application app) {
        return Stream.concat(
                        Choice.of(types.withExample(caller, headings(caller, app, 0))).stream(),
                        Stream.of(new Choice(Examples.PING, "A simple ping")))
                .toList();
    }

    /** The newest endpoints to which an example can be sent. */
    List<Choice> targets(Application app) {
        return sql.named("""
                select id, substr(description, 1, :length) as description, substr(url, 1, :length) as url
                from (select * from postrider.endpoint
                      where app_id = :app and deleted_at is null and disabled_at is null and not polling
                      order by id desc limit :most) newest
                order by id desc""")
                .set("length", DisplayFormats.LONGEST_BRIEF + 1)
                .set("app", app.id)
                .set("most", MOST_TARGETS)
                .list(row -> new Choice(
                        row.text("id"),
                        DisplayFormats.brief(row.text(row.text("description").isBlank() ? "url" : "description"))));
    }

    private List<EventTypeLists.Heading> headings(Caller caller, Application app, int descriptionLength) {
        return app.operational
                ? OperationalEventType.names().stream()
                        .map(name -> new EventTypeLists.Heading(name, null, "", false, 0))
                        .toList()
                : types.headings(caller, MOST_LISTED, descriptionLength);
    }

    private static Entry entry(EventTypeLists.Heading type) {
        String group = type.groupName();
        return new Entry(
                type.name(),
                group == null || group.isBlank() ? prefix(type.name()) : group,
                Markdown.summary(type.descriptionStart()),
                type.deprecated());
    }

    private static String prefix(String name) {
        return name.indexOf('.') > 0 ? name.substring(0, name.indexOf('.')) : "other";
    }
}
