package dev.postrider.upgrade.contract;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;

/** A jar's own classes, apart from those under test. Only picocli is shared, so that its model can be read directly. */
final class JarClasses extends URLClassLoader {
    private final Path jar;

    JarClasses(Path jar) throws IOException {
        super(new URL[] {jar.toUri().toURL()}, getPlatformClassLoader());
        this.jar = jar;
    }

    /** In whichever package it is, as classes move between releases. */
    Class<?> named(String simpleName) throws IOException, ClassNotFoundException {
        try (JarFile file = new JarFile(jar.toFile())) {
            List<String> found = file.stream()
                    .map(JarEntry::getName)
                    .filter(name -> name.startsWith("dev/postrider/") && name.endsWith("/" + simpleName + ".class"))
                    .toList();
            assertThat(found).as("classes named %s in %s", simpleName, jar).hasSize(1);
            return loadClass(found.get(0).replace(".class", "").replace('/', '.'));
        }
    }

    /** The constants that are just a variable's name, as the commands read theirs without {@code Setting}. */
    Set<String> variablesNamedInCode() throws IOException {
        // In a class file, a text is the byte 1, its length in two bytes, and itself.
        Pattern constant = Pattern.compile("\\x01\\x00(.)(POSTRIDER_[A-Z_]+)", Pattern.DOTALL);
        Set<String> names = new TreeSet<>();
        try (JarFile file = new JarFile(jar.toFile())) {
            for (JarEntry entry : Collections.list(file.entries())) {
                if (entry.getName().matches("dev/postrider/.*\\.class")) {
                    constant.matcher(new String(file.getInputStream(entry).readAllBytes(), ISO_8859_1))
                            .results()
                            .filter(found ->
                                    found.group(1).charAt(0) == found.group(2).length())
                            .forEach(found -> names.add(found.group(2)));
                }
            }
        }
        return names;
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        return name.startsWith("picocli.") ? Class.forName(name) : super.findClass(name);
    }
}
