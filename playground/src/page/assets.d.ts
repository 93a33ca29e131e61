declare module "*.crn" {
  const text: string;
  export default text;
}

declare module "*.css";
