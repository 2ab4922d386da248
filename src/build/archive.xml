<?xml version="1.0" encoding="UTF-8"?>
<!-- Builds the archive that runs with a Java runtime alone. `mvn package` calls it. -->
<project default="archive">
  <target name="archive">
    <property name="stage" location="${target}/dist/${release}"/>
    <delete dir="${stage}"/>
    <loadfile property="libraries" srcFile="${target}/libraries.txt"/>
    <copy todir="${stage}/lib" flatten="true">
      <path path="${libraries}"/>
      <file file="${target}/${release}.jar"/>
    </copy>

    <!-- In a build for another platform, the host's profile has added natives of its own. -->
    <delete>
      <fileset dir="${stage}/lib" includes="*-linux-*.jar,*-macosx-*.jar,*-windows-*.jar" excludes="*-${platform}*.jar"/>
    </delete>

    <!-- ONNX Runtime's jar holds every platform's natives. Only this one's stay. -->
    <loadresource property="ort">
      <string value="${platform}"/>
      <filterchain>
        <replacestring from="macosx" to="osx"/>
        <replacestring from="windows" to="win"/>
        <replacestring from="x86_64" to="x64"/>
        <replacestring from="arm64" to="aarch64"/>
      </filterchain>
    </loadresource>
    <pathconvert property="ort.jar"><fileset dir="${stage}/lib" includes="onnxruntime*.jar"/></pathconvert>
    <zip destfile="${stage}/lib/onnxruntime.jar">
      <zipfileset src="${ort.jar}" excludes="ai/onnxruntime/native/**"/>
      <zipfileset src="${ort.jar}" includes="ai/onnxruntime/native/${ort}/*" excludes="**/*.pdb,**/*.dSYM/**"/>
    </zip>
    <delete file="${ort.jar}"/>

    <copy todir="${stage}">
      <fileset dir="${root}/src/dist"/>
      <fileset dir="${root}" includes="README.md,LICENSE,CITATION.cff,cohorts/**,docs/**,maps/**,models/**,training-configs/**"/>
      <fileset dir="${target}" includes="licences/THIRD-PARTY.txt"/>
    </copy>
    <java classname="org.topofm.cli.Main" fork="true" failonerror="true" logError="true"
        output="${stage}/bin/completion.bash">
      <classpath><fileset dir="${stage}/lib"/></classpath>
      <arg value="generate-completion"/>
    </java>
    <!-- The licence and notice texts that the libraries carry. -->
    <concat destfile="${stage}/licences/NOTICES.txt" fixlastline="true">
      <restrict>
        <archives><zips><fileset dir="${stage}/lib"/></zips></archives>
        <name regex="(?i)^(META-INF/)?(LICENSE|NOTICE|ThirdPartyNotices)[^/]*$"/>
      </restrict>
    </concat>

    <zip destfile="${target}/${release}-${platform}.zip" level="1">
      <zipfileset dir="${stage}" prefix="${release}" excludes="bin/topofm,bin/topofm-spark"/>
      <zipfileset dir="${stage}" prefix="${release}" includes="bin/topofm,bin/topofm-spark" filemode="755"/>
    </zip>
    <chmod dir="${stage}/bin" includes="topofm,topofm-spark" perm="755"/>
  </target>
</project>
