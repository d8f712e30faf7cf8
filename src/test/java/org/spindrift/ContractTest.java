package org.spindrift;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.spindrift.experiment.read.Catalogue;
import org.spindrift.experiment.settings.Key;

/**
 * What was released stays as it is. A release may append its additions, from target/contract, to
 * the lists; no line is ever taken out of them.
 */
class ContractTest {
  private static void assertKept(String list, Stream<String> offered) throws IOException {
    List<String> now = offered.distinct().sorted().toList();
    Cli.write(
        Files.createDirectories(Path.of("target/contract")).resolve(list),
        String.join("\n", now) + "\n");
    List<String> released = Files.readAllLines(Path.of("src/test/resources/contract", list));

    assertThat(released).isNotEmpty();
    assertThat(released.stream().filter(line -> !now.contains(line)))
        .as("lost or changed since the release")
        .isEmpty();
  }

  @Test
  void everyReleasedKeyKeepsItsNameAndItsDefault() throws IOException {
    assertKept("keys.txt", Catalogue.entries().stream().flatMap(ContractTest::keys));
  }

  /** A name has a line apart from its default, so that a required key may gain one. */
  private static Stream<String> keys(Catalogue.Entry entry) {
    Stream.Builder<String> lines = Stream.<String>builder().add(entry.title());
    for (Key key : entry.keys()) {
      lines.add(entry.title() + " | " + key.name());
      if (!key.fallback().equals("required")) {
        lines.add(entry.title() + " | " + key.name() + " | " + key.fallback());
      }
    }
    return lines.build();
  }

  @Test
  void everyReleasedSignatureOfTheApiIsKept() throws IOException {
    assertKept(
        "api.txt",
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("org.spindrift.api")
                .stream()
                .map(JavaClass::reflect)
                .filter(type -> Modifier.isPublic(type.getModifiers()))
                .flatMap(ContractTest::signatures));
  }

  private static Stream<String> signatures(Class<?> type) {
    Stream<String> parents =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Stream.of(type.getGenericInterfaces()))
            .map(Type::getTypeName);
    return Stream.of(
            Stream.of(
                Modifier.toString(type.getModifiers()) + (type.isSealed() ? " sealed" : ""),
                duties(type)),
            parents.map(parent -> "is a " + parent),
            offered(type.getDeclaredConstructors()).map(Constructor::toGenericString),
            offered(type.getDeclaredMethods()).map(Method::toGenericString),
            offered(type.getDeclaredFields()).map(Field::toGenericString))
        .flatMap(lines -> lines)
        .map(line -> type.getName() + " | " + line.replace(type.getName() + ".", ""));
  }

  /** On one line, since a further abstract method would break the classes that users have. */
  private static String duties(Class<?> type) {
    return "leaves to implement "
        + Stream.of(type.getMethods())
            .filter(method -> Modifier.isAbstract(method.getModifiers()))
            .map(Method::getName)
            .sorted()
            .toList();
  }

  private static <M extends Member> Stream<M> offered(M[] members) {
    return Stream.of(members)
        .filter(
            member ->
                !member.isSynthetic()
                    && (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0);
  }
}
