package io.github.jlann.architecture;

import static com.tngtech.archunit.core.domain.JavaAccess.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.core.domain.JavaModifier.PROTECTED;
import static com.tngtech.archunit.core.domain.JavaModifier.PUBLIC;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.AccessTarget;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaType;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/** Which module may use which, and that nothing internal shows in the API. */
class BoundariesTest {
  private static final Path ROOT = Path.of("..");
  private static final String JLANN = "io.github.jlann.";

  /** The modules with a descriptor. The compiler checks what these use of each other. */
  private static final List<String> CORE = List.of("kernels", "embed", "index", "query", "store");

  /** The other modules. Each is named by its package under {@code io.github.jlann}. */
  private static final List<Rule> RULES =
      List.of(
          new Rule("linalg", "linalg").internalsOf("kernels", "embed"),
          new Rule("datasets", "datasets").internalsOf("embed"),
          new Rule("eval", "eval")
              .apiOf("query", "store")
              .internalsOf("kernels", "embed", "index", "datasets"),
          new Rule("cli", "cli")
              .apiOf("embed", "store")
              .internalsOf("kernels", "index", "query", "datasets", "eval"),
          new Rule("connectors/common", "connector").apiOf("embed", "query", "store"),
          new Rule("connectors/langchain4j", "langchain4j")
              .apiOf("embed", "query", "store")
              .internalsOf("connector"),
          new Rule("connectors/spring-ai", "springai")
              .apiOf("embed", "query", "store")
              .internalsOf("connector"),
          new Rule("connectors/spring-boot-starter", "springboot")
              .apiOf("query", "store", "springai"),
          new Rule("connectors/spark", "spark").apiOf("embed", "query", "store"),
          new Rule("connectors/opensearch", "opensearch").apiOf("query", "store"));

  /** The class files are read and never loaded, so their libraries need not be present. */
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importPaths(folders().map(folder -> ROOT.resolve(folder + "/target/classes")).toList());

  /** What the module in a folder may use of the others, as ArchUnit's package patterns. */
  record Rule(String folder, String name, List<String> allowed) {
    Rule(String folder, String name) {
      this(folder, name, List.of(tree(name)));
    }

    Rule apiOf(String... modules) {
      return allowing(Stream.of(modules).map(module -> JLANN + module));
    }

    Rule internalsOf(String... modules) {
      return allowing(Stream.of(modules).map(BoundariesTest::tree));
    }

    private Rule allowing(Stream<String> packages) {
      return new Rule(folder, name, Stream.concat(allowed.stream(), packages).toList());
    }
  }

  /** A module's package and all below it. */
  private static String tree(String module) {
    return JLANN + module + "..";
  }

  private static Stream<String> folders() {
    return Stream.concat(CORE.stream(), RULES.stream().map(Rule::folder));
  }

  @Test
  void everyModuleHasADescriptorOrARule()
      throws IOException, ParserConfigurationException, SAXException {
    NodeList modules =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(ROOT.resolve("pom.xml").toFile())
            .getElementsByTagName("module");

    assertThat(
            IntStream.range(0, modules.getLength()).mapToObj(i -> modules.item(i).getTextContent()))
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(folders(), Stream.of("testing", "architecture")).toList());
    assertThat(CORE)
        .allMatch(
            module -> Files.exists(ROOT.resolve(module + "/target/classes/module-info.class")));
  }

  @ParameterizedTest
  @FieldSource("RULES")
  void dependenciesPointOneWay(Rule rule) {
    classes()
        .that()
        .resideInAPackage(tree(rule.name()))
        .should()
        .onlyDependOnClassesThat(
            resideOutsideOfPackage(JLANN + ".")
                .or(resideInAnyPackage(rule.allowed().toArray(String[]::new))))
        .check(CLASSES);
  }

  /** A descriptor would let a core module require anything. */
  @ParameterizedTest
  @FieldSource("CORE")
  void theCoreStaysLean(String module) {
    List<String> allowed =
        new ArrayList<>(List.of("java..", "jdk..", "com.sun.management..", "org.jspecify.."));
    CORE.stream().map(BoundariesTest::tree).forEach(allowed::add);
    if (module.equals("store")) {
      allowed.add("org.apache.lucene..");
    }
    classes()
        .that()
        .resideInAPackage(tree(module))
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(allowed.toArray(String[]::new))
        .check(CLASSES);
  }

  /** A module's API and its internals need each other, but the internals can be read in order. */
  @Test
  void internalPackagesAreFreeOfCycles() {
    slices().matching(JLANN + "(*).internal.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void onlyItsPluginUsesOpenSearch() {
    noClasses()
        .that()
        .resideOutsideOfPackage(tree("opensearch"))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.opensearch..")
        .check(CLASSES);
  }

  @Test
  void onlyTheCommandPrintsOrExits() {
    noClasses()
        .that()
        .resideOutsideOfPackage(tree("cli"))
        .should(ACCESS_STANDARD_STREAMS)
        .orShould()
        .accessTargetWhere(
            DescribedPredicate.describe(
                "the target prints or exits", access -> printsOrExits(access.getTarget())))
        .check(CLASSES);
  }

  /** By name, as the subclasses of Throwable from libraries that are absent cannot be resolved. */
  private static boolean printsOrExits(AccessTarget target) {
    JavaClass owner = target.getOwner();
    return owner.getName().equals("java.lang.IO")
        || target.getFullName().endsWith(".printStackTrace()")
        || ((owner.isEquivalentTo(System.class) || owner.isEquivalentTo(Runtime.class))
            && List.of("exit", "halt").contains(target.getName()));
  }

  @Test
  void theApiMentionsNothingInternal() {
    List<JavaClass> api =
        CLASSES.stream()
            .filter(type -> !isInternal(type) && !resideInAPackage(tree("cli")).test(type))
            .filter(BoundariesTest::isReachable)
            .toList();

    assertThat(api).hasSizeGreaterThan(30);
    assertThat(api)
        .allSatisfy(
            type ->
                assertThat(
                        signatureTypes(type)
                            .flatMap(used -> used.getAllInvolvedRawTypes().stream())
                            .filter(BoundariesTest::isInternal))
                    .isEmpty());
  }

  private static boolean isInternal(JavaClass type) {
    return resideInAPackage("..internal..").test(type);
  }

  private static boolean isVisible(HasModifiers element) {
    return element.getModifiers().contains(PUBLIC) || element.getModifiers().contains(PROTECTED);
  }

  private static boolean isReachable(JavaClass type) {
    return isVisible(type)
        && type.getEnclosingClass().map(BoundariesTest::isReachable).orElse(true);
  }

  /** The types in a class's declaration, and in those of its public and protected members. */
  private static Stream<JavaType> signatureTypes(JavaClass type) {
    List<JavaType> types = new ArrayList<>(type.getTypeParameters());
    type.getSuperclass().ifPresent(types::add);
    types.addAll(type.getInterfaces());
    for (JavaMember member : type.getMembers()) {
      if (isVisible(member) && member instanceof JavaField field) {
        types.add(field.getType());
      } else if (isVisible(member) && member instanceof JavaCodeUnit code) {
        types.addAll(code.getTypeParameters());
        types.addAll(code.getParameterTypes());
        types.add(code.getReturnType());
        types.addAll(code.getExceptionTypes());
      }
    }
    return types.stream();
  }
}
