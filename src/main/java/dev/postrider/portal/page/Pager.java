package dev.postrider.portal.page;

import dev.postrider.base.paging.Page;
import org.jspecify.annotations.Nullable;

/** The links to the neighbours of a list's page. */
public record Pager(@Nullable String previous, @Nullable String next) {
    static Pager of(Page<?> page, String path, Form query) {
        String position = query.text("iterator");
        boolean backwards = position != null && position.startsWith("-");
        boolean hasPrevious =
                position != null && (!backwards || !page.done() || page.data().isEmpty());
        boolean hasNext = page.iterator() != null && (backwards || !page.done());
        return new Pager(
                hasPrevious ? path + query.queryWith("iterator", page.prevIterator()) : null,
                hasNext ? path + query.queryWith("iterator", page.iterator()) : null);
    }
}
