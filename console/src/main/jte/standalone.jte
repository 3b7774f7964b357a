@import java.util.List
@import org.rollcall.console.Timeline
@param Timeline timeline
@param String styles
!{List<Timeline.Entry> entries = timeline.entries();}
!{boolean onePoint = entries.stream().map(Timeline.Entry::point).distinct().count() == 1;}
<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
  <title>Timeline of ${timeline.subject()}</title>
  $unsafe{"<style>" + styles + "</style>"}
</head>
<body>
<main>
  <h1 class="wrap">Timeline of ${timeline.subject()}</h1>
  @if(onePoint && !timeline.manifests().isEmpty())
    <section>
      <h2>Manifest numbers and validity</h2>
      @template.part.windows(timeline.manifests(), entries.get(entries.size() - 1).time())
    </section>
  @endif
  <section>@template.part.entries(entries, !onePoint)</section>
</main>
</body>
</html>
