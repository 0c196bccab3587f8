package io.dcatalyst.launcher.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.Wards;
import java.io.IOException;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeployTablesTest {
  @TempDir Path folder;
  private Path out;

  @BeforeEach
  void chooseFolder() {
    out = folder.resolve("cluster");
  }

  private List<String> command(String service) {
    return Tree.documents(Cli.read(out.resolve("compose.yaml")))
        .get(0)
        .texts("services." + service + ".command");
  }

  @Test
  void aColumnOfSitesCountsTheAgentsAndNamesStayText() throws IOException {
    Path file = Files.writeString(folder.resolve("t.csv"), "site,x,<b>: ${y} #\na,1,0\nb,2,1\n");
    Cli.run(
            "deploy compose",
            file,
            "--site-column site --target",
            CharBuffer.wrap("<b>: ${y} #"),
            "--out",
            out)
        .exits(0);
    assertThat(command("launcher")).contains("train", "data/t.csv", "--target=<b>: $${y} #");
    assertThat(command("agent-1")).isNotEmpty();
    assertThat(command("agent-2")).isEmpty();
    assertThat(Cli.run("deploy kubernetes", file, "--out", out).exits(2).err())
        .contains("--target");
  }

  @Test
  void theSheetGoesToWhoeverReadsTheWorkbook() {
    Path book = Wards.SITES.get(3);
    Cli.run(
            "deploy compose --site-data",
            book,
            "--site-data",
            book,
            "--sheet 1 --formula dose~ward --out",
            out)
        .exits(0);
    assertThat(command("agent-1")).contains("--sheet=1");
    assertThat(command("launcher")).startsWith("regress").doesNotContain("--sheet=1");
    Cli.run("deploy compose", book, "--sheet 1 --target outcome --out", out).exits(0);
    assertThat(command("launcher")).contains("--sheet=1");
  }

  @Test
  void aFolderOfPartsTravelsAsOneFile() throws IOException {
    Path parts = folder.resolve("parts");
    Files.copy(
        Wards.SITES.get(2), Files.createDirectories(parts.resolve("arm=%3Dx")).resolve("part-0"));
    Cli.run("deploy compose", parts, "--target outcome --out", out).exits(0);
    List<Map<String, Double>> fits = new ArrayList<>();
    for (Path data : List.of(parts, out.resolve("data/parts"))) {
      Cli.run("train", data, "--target outcome --runtime threads --out", folder.resolve("fit"))
          .exits(0);
      fits.add(Wards.estimates(folder.resolve("fit")));
    }
    assertThat(fits.get(1)).isEqualTo(fits.get(0)).containsKey("arm==x");
  }

  @Test
  void hostsAreToldTheirDatabaseButNeverAPassword() {
    String deploy = "deploy hosts --hosts a.example --target y --query table_1 --site-data";
    String url = "jdbc:postgresql://localhost/db";
    assertThat(Cli.run(deploy, url + "?password=hush", "--out", out).exits(2).err())
        .doesNotContain("hush");
    assertThat(out).doesNotExist();
    String steps = Cli.run(deploy, url, "--out", out).exits(0).out();
    assertThat(Cli.read(out.resolve("agent-0/run.sh"))).contains(url, "--query=table_1");
    assertThat(steps.substring(steps.indexOf("dcatalyst train"))).doesNotContain("--query");
  }
}
