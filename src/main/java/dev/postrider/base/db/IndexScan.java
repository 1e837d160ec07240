package dev.postrider.base.db;

/**
 * A query that must follow an index and stop early. The planner does not always see that a limit further out will cut a
 * scan short, and would read and sort every row. Only {@link NamedQuery} can get at its text, and holds the planner to
 * the indexes while it runs.
 */
public final class IndexScan {
    final String query;

    public IndexScan(String query) {
        this.query = query;
    }
}
