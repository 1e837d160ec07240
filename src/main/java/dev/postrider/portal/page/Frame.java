package dev.postrider.portal.page;

import static java.util.stream.Collectors.joining;

import dev.postrider.tenancy.access.Actor;
import dev.postrider.tenancy.branding.Palette;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What surrounds a page: the brand and the navigation.
 *
 * @param label what stands beside the brand: the customer's name, the tenant's environment, or the operator's name
 * @param here the page's own path and query
 */
public record Frame(
        String brand,
        @Nullable String logo,
        Palette palette,
        String label,
        List<Link> sections,
        @Nullable AppBar app,
        Rights can,
        String path,
        String here) {
    /** The application that the page is about. */
    public record AppBar(String name, String href, boolean operational, List<Link> sections) {}

    public boolean customer() {
        return can.principal().actor().type() == Actor.Type.PORTAL_TOKEN;
    }

    public String initial() {
        return brand.strip().codePoints().limit(1).mapToObj(Character::toString).collect(joining());
    }
}
