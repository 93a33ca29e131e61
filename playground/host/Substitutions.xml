<linker>
  <!-- Only a page that is downloaded needs Plotly, which LateParts then supplies. -->
  <assembly fullname="CrnTimescales">
    <resource name="assets/plotly.js.gz" action="remove" />
  </assembly>
</linker>
