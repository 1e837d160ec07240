package dev.postrider.upgrade.contract;

import dev.postrider.testing.TestDatabase;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Which of some telling values a build takes for each variable. They are only parsed, and nothing is connected to. */
record SettingValues(Map<String, List<String>> takenByVariable) {
    /** Every bound that a setting has, and one value of each form. */
    private static final List<String> TRIED = List.of("""
            0 1 2 100 1000 10000 65535 1000000 0s 1ms 1s 10m 1h 365d 3650d 1s,2m,3h none
            true false api worker api,worker error warn info debug text json * a=b,c=d
            127.0.0.1 ::1 localhost 127.0.0.0/8 ::1/128 http://127.0.0.1:1 https://localhost/a
            http://a:b@127.0.0.1:1 socks5://a:b@127.0.0.1:1
            postgres://a:b@127.0.0.1:1/c postgresql://a@127.0.0.1/c?sslmode=require
            jdbc:postgresql://127.0.0.1:1/c?user=a""".split("\\s+", -1));

    private static final Map<String, String> REQUIRED = Map.of(
            "POSTRIDER_DATABASE_URL", "postgres://a:b@127.0.0.1:1/c",
            "POSTRIDER_ADMIN_TOKEN", TestDatabase.ADMIN_TOKEN,
            "POSTRIDER_ENCRYPTION_KEY", TestDatabase.ENCRYPTION_KEY);

    /** From the classes {@code Settings} and {@code Variables} of any build. */
    static SettingValues of(Class<?> settings, Class<?> variables, Collection<String> names)
            throws ReflectiveOperationException {
        Method parse = settings.getMethod("parse", variables);
        Map<String, List<String>> taken = new HashMap<>();
        for (String name : names) {
            taken.put(name, new ArrayList<>());
            for (String value : TRIED) {
                Map<String, String> environment = new HashMap<>(REQUIRED);
                environment.put(name, value);
                if (takes(parse, lookUpIn(environment, variables))) {
                    taken.get(name).add(value);
                }
            }
        }
        return new SettingValues(taken);
    }

    Breaks breaksIn(SettingValues current) {
        Breaks breaks = new Breaks();
        breaks.compareEach(
                "",
                takenByVariable,
                current.takenByVariable,
                (where, before, after) -> breaks.requireKept(where, "value", before, after));
        return breaks;
    }

    private static boolean takes(Method parse, Object variables) throws ReflectiveOperationException {
        try {
            parse.invoke(null, variables);
            return true;
        } catch (InvocationTargetException e) {
            if (!e.getCause().getClass().getSimpleName().equals("BadSetting")) {
                throw e;
            }
            return false;
        }
    }

    private static Object lookUpIn(Map<String, String> environment, Class<?> variables) {
        return Proxy.newProxyInstance(
                variables.getClassLoader(),
                new Class<?>[] {variables},
                (proxy, method, arguments) -> method.isDefault()
                        ? InvocationHandler.invokeDefault(proxy, method, arguments)
                        : environment.get((String) arguments[0]));
    }
}
