<linker>
  <!-- Only a page that is downloaded needs Plotly, which the worker then supplies as a file. -->
  <assembly fullname="CrnTimescales">
    <resource name="assets/plotly.js.gz" action="remove" />
  </assembly>
</linker>
