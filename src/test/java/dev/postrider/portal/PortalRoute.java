package dev.postrider.portal;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.portal.page.Html;
import dev.postrider.portal.page.Rendered;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.ws.rs.Path;
import java.lang.reflect.Method;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A route of the portal that needs a credential.
 *
 * @param renders whether it always answers with a page or a part of one
 */
record PortalRoute(boolean posts, String path, Permission permission, boolean renders) {
    private static final Pattern PARAMETER = Pattern.compile("\\{(\\w+)(?::[^/]*)?}");

    boolean isUnder(String prefix) {
        return path.startsWith(prefix);
    }

    String pathWith(Map<String, String> parameters) {
        return PARAMETER.matcher(path).replaceAll(found -> requireNonNull(parameters.get(found.group(1))));
    }

    /** The route that serves a request: of those that fit it, the one with the fewest parameters. */
    static Optional<PortalRoute> serving(List<PortalRoute> routes, boolean posts, String path) {
        return routes.stream()
                .filter(route -> route.posts == posts
                        && path.matches(PARAMETER.matcher(route.path).replaceAll("[^/]+")))
                .min(Comparator.comparing(
                        route -> PARAMETER.matcher(route.path).results().count()));
    }

    static List<PortalRoute> all() {
        List<Class<?>> resources = CDI.current().getBeanManager().getBeans(Object.class).stream()
                .<Class<?>>map(Bean::getBeanClass)
                .filter(type ->
                        type.getName().startsWith("dev.postrider.portal.") && type.isAnnotationPresent(Path.class))
                .toList();
        assertThat(resources).allMatch(type -> type.isAnnotationPresent(Html.class));
        List<Method> methods = resources.stream()
                .flatMap(type -> Stream.of(type.getDeclaredMethods()))
                .filter(method -> method.isAnnotationPresent(jakarta.ws.rs.GET.class)
                        || method.isAnnotationPresent(jakarta.ws.rs.POST.class))
                .toList();
        assertThat(methods)
                .as("a page is returned as Rendered, which is written in pieces")
                .noneMatch(method -> method.getGenericReturnType().getTypeName().contains("TemplateInstance"));
        Predicate<Method> isPublic =
                method -> method.getAnnotation(Requires.class).value() == Permission.PUBLIC;
        assertThat(methods)
                .filteredOn(isPublic)
                .extracting(Method::getName)
                .containsOnly(
                        "home",
                        "login",
                        "logo",
                        "unknownPage",
                        "unknownAction",
                        "showSubscription",
                        "changeSubscription");
        return methods.stream()
                .filter(isPublic.negate())
                .map(method -> new PortalRoute(
                        method.isAnnotationPresent(jakarta.ws.rs.POST.class),
                        method.getAnnotation(Path.class).value(),
                        method.getAnnotation(Requires.class).value(),
                        method.getGenericReturnType().getTypeName().contains(Rendered.class.getName())))
                .sorted(Comparator.comparing(PortalRoute::path))
                .toList();
    }
}
